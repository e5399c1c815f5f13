// Package filters shows which parts of the data an iteration lets through.
//
// With the singular value decomposition A = Σ σ_i u_i v_iᵀ, every iterate of a
// linear method that starts from zero is
//
//	x = Σ φ_i (u_iᵀb / σ_i) v_i.
//
// The filter factors φ_i are near 1 for the components that have been recovered,
// and near 0 for those that are held back. From another start, the same factors
// describe the change of x, with the start's residual in place of b.
//
// [Polynomial] gives the filter at any σ from the steps of a run alone.
// [NewSpectrum] finds the singular values, and [Expansion.Factors] gives the
// factors that are true to a computed iterate. [Compare] does all of it for
// several methods, and package plots draws the result.
package filters
