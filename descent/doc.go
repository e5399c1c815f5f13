// Package descent holds steplength rules for the gradient method
//
//	x_{k+1} = x_k - α_k g_k
//
// on a convex quadratic with gradient g and Hessian H. For least squares,
// g = Aᵀ(Ax - b) and H = AᵀA. A rule sees only a few scalars of each iterate, so
// the same rule serves every kind of problem.
//
// Sources:
//   - [2007] Frassoldati, Zanni and Zanghirati, "New adaptive stepsize selections
//     in gradient methods", University of Modena and Reggio Emilia, report 77.
//   - [2011] van den Doel and Ascher, "The chaotic nature of faster gradient
//     descent methods".
//   - [2014] De Asmundis, "New gradient methods: spectral properties and
//     steplength selection", doctoral thesis, Sapienza University of Rome.
//   - [2016] De Asmundis, di Serafino and Landi, "On the regularizing behavior of
//     the SDA and SDC gradient methods in the solution of linear ill-posed
//     problems", J. Comput. Appl. Math. 302.
//   - [2018] di Serafino, Ruggiero, Toraldo and Zanni, "On the steplength selection
//     in gradient methods for unconstrained optimization", Appl. Math. Comput. 318.
package descent
