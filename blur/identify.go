package blur

import (
	"cmp"
	"math"
	"slices"

	"github.com/plateau-recon/plateau/images"
)

// An Identification is what an image tells of its own blur.
type Identification struct {
	// Model is the likeliest blur, rounded as its String shows it. It is "none"
	// for a sharp picture, and for one with too little detail to tell.
	Model Model
	// Rival is a blur of another family that fits about as well, or nil.
	Rival *Model
	// Poor says that Model leaves much of the spectrum unexplained, so that the
	// real blur is probably of none of the families.
	Poor bool
}

// Sharp says that no blur was found.
func (id Identification) Sharp() bool { return id.Model.kind() == &none }

// Margins in log-likelihood.
var (
	blurEvidence = 8.0 // a blur must gain this much over none
	tieMargin    = 2.0
	extraParam   = 0.0 // the price of a second parameter
)

// opticalGain is the |H|² at a quarter of a cycle per pixel above which a blur is
// no more than the softness of a well-focused camera.
var opticalGain = 0.15

// Identify finds the Gaussian, defocus, motion or Moffat blur that best explains
// the power spectrum of b, or that b is sharp. Its time does not grow with the
// size of b beyond a megapixel.
func Identify(b images.Plane) Identification {
	e := newEvidence(b)
	if e == nil {
		return Identification{}
	}
	sharp := e.weigh(Model{}, nil)
	found := e.searchFamilies(sharp)
	slices.SortStableFunc(found, func(a, b *hypothesis) int { return cmp.Compare(a.price(), b.price()) })
	// Where the scene is as white as noise, the first fit may have missed it.
	if again := e.weigh(Model{}, found[0]); again.cost < sharp.cost {
		sharp = again
	}
	debug(e, sharp, found)
	best, second := found[0], found[1]
	if !(best.price()+blurEvidence < sharp.price()) || best.model.slight() {
		return Identification{}
	}
	id := Identification{Model: e.mildest(best).rounded(), Poor: e.misfit(best) > poorMisfit}
	if second.price() < best.price()+tieMargin {
		id.Rival = new(second.model.rounded())
	}
	return id
}

var debug = func(*evidence, *hypothesis, []*hypothesis) {}

// price is the cost of a hypothesis, with a charge for its parameters.
func (h *hypothesis) price() float64 {
	return h.cost + extraParam*float64(max(len(shapes[h.model.family])-1, 0))
}

// slight says whether m keeps fine detail in every direction.
func (m Model) slight() bool {
	g := newGrid(16, 16)
	gain, slight := g.squaredTransform(g.wrap(m.PSF())), true
	g.each(func(at int, fy, fx float64) {
		slight = slight && (math.Hypot(fy, fx) > 0.25 || gain[at] > opticalGain)
	})
	return slight
}

// rounded returns m with no more digits than an estimate deserves.
func (m Model) rounded() Model {
	values := m.family.Defaults()
	for _, d := range shapes[m.family] {
		values[d.key] = math.Round(m.values[d.key]*d.precision) / d.precision
	}
	return Model{m.family, values}
}
