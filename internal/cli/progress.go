package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/plateau-recon/plateau/regularize"
)

// progress is a bar on the terminal. Elsewhere it is nil, and does nothing.
type progress struct {
	bar   *progressbar.ProgressBar
	name  string
	steps int // in each part
}

// newProgress returns a bar for so many parts, of at most so many steps each.
func newProgress(c console, quiet bool, name string, parts, steps int) *progress {
	if f, ok := c.stderr.(*os.File); quiet || !ok || !term.IsTerminal(int(f.Fd())) {
		return nil
	}
	name = fmt.Sprintf("%.24s", printable(filepath.Base(name)))
	return &progress{name: name, steps: steps, bar: progressbar.NewOptions(parts*steps,
		progressbar.OptionSetWriter(c.stderr),
		progressbar.OptionSetDescription(name),
		progressbar.OptionSetWidth(20),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionThrottle(100*time.Millisecond),
		progressbar.OptionClearOnFinish(),
	)}
}

// observer returns what moves the bar through one part.
func (p *progress) observer(part int) regularize.Observer {
	if p == nil {
		return nil
	}
	return regularize.ObserverFunc(func(it *regularize.Iterate) {
		p.bar.Describe(fmt.Sprintf("%s, iteration %d", p.name, it.K))
		_ = p.bar.Set(part*p.steps + it.K) // a bar that cannot be drawn stops nothing
	})
}

func (p *progress) close() {
	if p != nil {
		_ = p.bar.Finish()
	}
}
