package cli

import (
	"encoding/json"
	"slices"

	"github.com/plateau-recon/plateau/regularize"
)

// jsonSchema changes when a field is removed or changes its meaning.
const jsonSchema = 1

type runJSON struct {
	Schema   int               `json:"schema"`
	Version  string            `json:"version"`
	Settings map[string]string `json:"settings"`
	Results  []resultJSON      `json:"results"`
}

type resultJSON struct {
	Input                string      `json:"input"`
	Output               string      `json:"output"`
	Page                 int         `json:"page"`
	Channel              int         `json:"channel"`
	Method               string      `json:"method"`
	Iterations           int         `json:"iterations"`
	IterationsRun        int         `json:"iterations_run"`
	StopReason           string      `json:"stop_reason"`
	DiscrepancyIteration *int        `json:"discrepancy_iteration"`
	ResidualNorm         number      `json:"residual_norm"`
	NoiseSigma           number      `json:"noise_sigma"`
	NoiseSource          string      `json:"noise_source"`
	PSF                  *psfJSON    `json:"psf"`
	Boundary             string      `json:"boundary,omitempty"`
	Center               *float64    `json:"center"`
	FlatRegion           *regionJSON `json:"flat_region"`
	TrueFlatRegion       *regionJSON `json:"true_flat_region"`
	RelativeError        number      `json:"relative_error"`
	ISNR                 number      `json:"isnr_db"`
	Omega                *int        `json:"omega"`
	Prior                *string     `json:"prior"`
	Lambda               *float64    `json:"lambda"`
	Gain                 *float64    `json:"gain"`
	Warnings             []string    `json:"warnings"`
}

type regionJSON struct {
	First int  `json:"first"`
	Best  int  `json:"best"`
	Last  int  `json:"last"`
	Open  bool `json:"open"`
}

// A number is null where it is unknown.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	if notFinite(float64(n)) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

type psfJSON struct {
	Model  string `json:"model"`
	Source string `json:"source"`
	Text   string `json:"text"` // as --psf takes it
	params map[string]float64
}

// MarshalJSON writes the model's parameters beside its name.
func (p psfJSON) MarshalJSON() ([]byte, error) {
	type plain psfJSON
	object, err := json.Marshal(plain(p))
	if err != nil || len(p.params) == 0 {
		return object, err
	}
	params, err := json.Marshal(p.params)
	return slices.Concat(object[:len(object)-1], []byte(","), params[min(1, len(params)):]), err
}

func (j *job) printJSON(files []*file) error {
	run := runJSON{Schema: jsonSchema, Version: version(), Settings: j.settings, Results: []resultJSON{}}
	for _, f := range files {
		for i := range f.outcomes {
			run.Results = append(run.Results, j.resultJSON(f, i))
		}
	}
	encoder := json.NewEncoder(j.stdout)
	encoder.SetIndent("", "  ")
	return encoder.Encode(run)
}

func (j *job) resultJSON(f *file, i int) resultJSON {
	o := f.outcomes[i]
	final, errors := o.Final(), o.History.Errors()
	r := resultJSON{
		Input: f.input, Output: f.output, Method: o.Method,
		Iterations: o.K, IterationsRun: len(o.History) - 1, StopReason: o.Reason,
		ResidualNorm: number(final.ResidualNorm), NoiseSigma: number(o.Sigma), NoiseSource: j.noiseSource(),
		PSF: f.psf, Boundary: f.boundary, Center: f.center,
		FlatRegion: j.regionJSON(o.History.EstimatedErrors()), TrueFlatRegion: j.regionJSON(errors),
		RelativeError: number(final.RelativeError), ISNR: number(regularize.ISNR(o.BaselineError, final.RelativeError)),
		Warnings: append(append([]string{}, f.warnings...), o.Warnings...),
	}
	r.Page, r.Channel = f.place(i)
	r.Page += f.firstPage
	if prior := j.options.Model.Prior; prior.Used() {
		r.Prior, r.Lambda = new(prior.With(o.Lambda).String()), &o.Lambda
	}
	if o.Gain > 0 {
		r.Gain = &o.Gain
	}
	if k, met := o.History.Discrepancy(o.Bound); met && j.options.Direct == "" {
		r.DiscrepancyIteration = &k
		if errors != nil {
			r.Omega = new(errors.Omega(k))
		}
	}
	return r
}

func (j *job) regionJSON(c regularize.Curve) *regionJSON {
	if c == nil || j.options.Direct != "" {
		return nil
	}
	r := c.FlatRegion(j.options.FlatTol)
	return &regionJSON{r.First, r.Best, r.Last, r.Open}
}
