// Command convolve writes the assembly of package internal/convolve.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/plateau-recon/plateau/internal/asmgen/isa"
)

func main() {
	isa.Generate(func() {
		for _, set := range isa.All {
			weigh(set)
		}
	})
}

// weigh writes dst[r*stride+j] = Σ weights[t] src[r*stride+j+offsets[t]].
func weigh(set isa.Set) {
	set.Kernel("weigh", "func(dst, src, weights []float64, offsets []int, rows, cols, stride int)")
	Doc("weigh" + set.Name + " is weighGo for rows > 0, one weight or more, and cols a multiple of 8.")
	k := kernel{
		set: set, dst: isa.Base("dst"), src: isa.Base("src"),
		weights: isa.Base("weights"), offsets: isa.Base("offsets"), terms: isa.Len("weights"),
	}
	rows, cols, gap := isa.Int("rows"), isa.Int("cols"), isa.Int("stride")
	SUBQ(cols, gap)
	SHLQ(Imm(3), gap)

	Label("row")
	left := GP64()
	MOVQ(cols, left)
	// Eight sums hide the latency of two multiply-add units.
	for vectors := 8; vectors*set.Lanes() >= 8; vectors /= 2 {
		k.blocks(vectors, left)
	}
	ADDQ(gap, k.dst.Base)
	ADDQ(gap, k.src.Base)
	DECQ(rows)
	JNZ(LabelRef("row"))
	isa.Return()
}

type kernel struct {
	set                        isa.Set
	dst, src, weights, offsets Mem
	terms                      reg.Register
}

// blocks forms as many blocks of the given number of vectors as fit in the
// columns left, and moves past them.
func (k kernel) blocks(vectors int, left reg.Register) {
	label := func(name string) string { return fmt.Sprint(name, vectors) }
	width := U32(vectors * k.set.Lanes())

	Label(label("block"))
	CMPQ(left, width)
	JL(LabelRef(label("done")))
	sums := make([]reg.VecVirtual, vectors)
	for v := range sums {
		sums[v] = k.set.Zero()
	}
	t := GP64()
	XORQ(t, t)

	Label(label("term"))
	weight, from := k.set.Broadcast(k.weights.Idx(t, 8)), GP64()
	MOVQ(k.offsets.Idx(t, 8), from)
	LEAQ(k.src.Idx(from, 8), from)
	for v, sum := range sums {
		VFMADD231PD(Mem{Base: from, Disp: v * k.set.Bytes}, weight, sum)
	}
	INCQ(t)
	CMPQ(t, k.terms)
	JL(LabelRef(label("term")))

	for v, sum := range sums {
		VMOVUPD(sum, k.dst.Offset(v*k.set.Bytes))
	}
	ADDQ(8*width, k.dst.Base)
	ADDQ(8*width, k.src.Base)
	SUBQ(width, left)
	JMP(LabelRef(label("block")))
	Label(label("done"))
}
