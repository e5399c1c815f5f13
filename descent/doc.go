// Package descent holds steplength rules for the gradient method
//
//	x_{k+1} = x_k - α_k g_k
//
// on a convex quadratic with gradient g and Hessian H. For least squares,
// g = Aᵀ(Ax - b) and H = AᵀA. A rule sees only a few scalars of each iterate, so
// the same rule serves every kind of problem.
//
// Sources:
//   - [2016] De Asmundis, di Serafino and Landi, "On the regularizing behavior of
//     the SDA and SDC gradient methods in the solution of linear ill-posed
//     problems", J. Comput. Appl. Math. 302.
package descent
