package fft

import "github.com/plateau-recon/plateau/internal/par"

// A Cosine is the orthonormal two-dimensional DCT-II of arrays of one size.
// Along an axis of length n,
//
//	X[k] = s[k] Σ x[j] cos(π k (j + ½)/n),  s[0] = √(1/n), else s[k] = √(2/n).
//
// Coefficients are in row-major order. A Cosine is safe for concurrent use.
type Cosine struct {
	*kernels
	rows, cols  int
	along, down *makhoul
	crews       par.Pool[crew[cosineJob]]
}

// A cosineJob is one call of Forward or Inverse.
type cosineJob struct {
	*Cosine
	dst, src []float64
	inverse  bool
}

// NewCosine returns the transform for arrays of rows x cols, both at least 1.
func NewCosine(rows, cols int) *Cosine {
	checkShape(rows, cols)
	k := activeKernels()
	along, down := newLines(rows, cols, k)
	c := &Cosine{kernels: k, rows: rows, cols: cols, along: newMakhoul(along, k), down: newMakhoul(down, k)}
	c.crews.New = func() *crew[cosineJob] { return newCrew[cosineJob](max(rows, cols), cols, along, down) }
	return c
}

// Forward sets dst to the coefficients of src. dst may be src.
func (c *Cosine) Forward(dst, src []float64) { c.do(cosineJob{c, dst, src, false}) }

// Inverse sets dst to the array whose coefficients are src. dst may be src.
func (c *Cosine) Inverse(dst, src []float64) { c.do(cosineJob{c, dst, src, true}) }

func (c *Cosine) do(job cosineJob) {
	checkLength("the input", job.src, c.rows*c.cols)
	checkLength("the output", job.dst, c.rows*c.cols)
	team := c.crews.Get()
	team.job = job
	team.run(pieces(c.rows, strip), (*cosineJob).rowStrip)
	team.run(pieces(c.cols, strip), (*cosineJob).columnStrip)
	team.job = cosineJob{}
	c.crews.Put(team)
}

// rowStrip transforms sixteen rows from src to dst.
func (j *cosineJob) rowStrip(s *scratch, i int) {
	first, n := Span{0, j.rows}.strip(i)
	lo, hi := first*j.cols, (first+n)*j.cols
	dst, src := j.dst[lo:hi], j.src[lo:hi]
	if n < strip {
		whole := s.rows[:strip*j.cols]
		clear(whole[copy(whole, src):])
		dst, src = whole, whole
	}
	in, out := j.along.orders(j.inverse)
	j.readStrip(s.z, in, src, j.cols)
	j.along.transform(s, j.inverse)
	j.writeStrip(s.z, out, dst, j.cols)
	if n < strip {
		copy(j.dst[lo:hi], dst)
	}
}

// columnStrip transforms sixteen columns of dst in place.
func (j *cosineJob) columnStrip(s *scratch, i int) {
	first, n := Span{0, j.cols}.strip(i)
	image := j.dst[first:]
	in, out := j.down.orders(j.inverse)
	if n == strip {
		j.gatherColumns(s.z, in, image, j.cols)
		j.down.transform(s, j.inverse)
		j.scatterColumns(s.z, out, image, j.cols)
		return
	}
	clear(s.z[:j.rows])
	for r, slot := range in {
		copy(s.z[slot].reals()[:n], image[r*j.cols:])
	}
	j.down.transform(s, j.inverse)
	for r, slot := range out {
		copy(image[r*j.cols:], s.z[slot].reals()[:n])
	}
}
