package cli

import (
	"strings"

	"github.com/urfave/cli/v2"
)

// studies lists the sub-commands of study.
var studies = []func(console) *cli.Command{
	noiseCommand,
	simulateCommand,
	filtersCommand,
	stepsCommand,
	chaosCommand,
}

// Study is the program that compares methods on problems with a known answer.
var Study = Program{"study", func(c console) *cli.App {
	app := &cli.App{
		Usage:     "compare methods on problems whose answer is known",
		UsageText: "study COMMAND [flags]; study COMMAND --help lists the flags",
	}
	var names []string
	for _, build := range studies {
		command := build(c)
		command.Flags = append(command.Flags, quietFlag, threadsFlag)
		command.Before = func(flags *cli.Context) error {
			r := &reader{Context: flags}
			applyThreads(r)
			return r.err
		}
		app.Commands, names = append(app.Commands, command), append(names, command.Name)
	}
	app.Action = func(flags *cli.Context) error {
		if flags.NArg() > 0 {
			return usagef("unknown command %q: start with one of %s", flags.Args().First(), strings.Join(names, ", "))
		}
		return usagef("no command: start with one of %s", strings.Join(names, ", "))
	}
	return app
}}
