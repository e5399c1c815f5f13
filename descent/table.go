package descent

import "github.com/plateau-recon/plateau/internal/spec"

type entry struct {
	spec.Kind
	rule func(v spec.Values) Rule
}

// table lists every rule. Parsing, help and the tests find them here.
var table = []entry{
	{kind("sdc", "steepest descent with constant Yuan steps", count("h", 3), count("m", 2)),
		func(v spec.Values) Rule { return &cyclic{h: v.Int("h"), m: v.Int("m"), special: yuan} }},
	{kind("sda", "steepest descent with alignment", count("h", 3), count("m", 2)),
		func(v spec.Values) Rule { return &cyclic{h: v.Int("h"), m: v.Int("m"), special: aligned} }},
	{kind("dy", "Dai-Yuan", count("h", 2), count("m", 2)),
		func(v spec.Values) Rule { return &dy{h: v.Int("h"), m: v.Int("m")} }},
	{kind("sd", "steepest descent"),
		func(spec.Values) Rule { return sd{} }},
}

func kind(name, summary string, params ...spec.Param) spec.Kind {
	return spec.Kind{Name: name, Summary: summary, Params: params}
}

// count is a parameter that counts iterations.
func count(key string, byDefault float64) spec.Param {
	return spec.Param{Key: key, Default: byDefault, Min: 1, Max: 1e6, Integer: true}
}
