package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// vectors is what differs between the instruction sets.
type vectors interface {
	lanes() int
	height() int // rows of a tile, as the registers allow
	vector() reg.VecVirtual
	zero() reg.VecVirtual
	mask(width reg.Register) // limits load and store to the first width lanes
	load(m operand.Mem) reg.VecVirtual
	store(r reg.VecVirtual, m operand.Mem)
}

// laneNumbers returns the integers 0, 1, …, n−1 in memory.
func laneNumbers(name string, n int) operand.Mem {
	m := build.GLOBL(name, build.RODATA|build.NOPTR)
	for i := range n {
		build.DATA(8*i, operand.U64(i))
	}
	return m
}

type avx512 struct{ active reg.OpmaskVirtual }

func (*avx512) lanes() int             { return 8 }
func (*avx512) height() int            { return 4 }
func (*avx512) vector() reg.VecVirtual { return build.ZMM() }

func (*avx512) zero() reg.VecVirtual {
	r := build.ZMM()
	build.VPXORQ(r, r, r)
	return r
}

func (v *avx512) mask(width reg.Register) {
	r := build.ZMM()
	v.active = build.K()
	build.VPBROADCASTQ(width, r)
	build.VPCMPGTQ(laneNumbers("lanes8", 8), r, v.active)
}

func (v *avx512) load(m operand.Mem) reg.VecVirtual {
	r := build.ZMM()
	build.VMOVUPD_Z(m, v.active, r)
	return r
}

func (v *avx512) store(r reg.VecVirtual, m operand.Mem) { build.VMOVUPD(r, v.active, m) }

type avx2 struct{ active reg.VecVirtual }

func (*avx2) lanes() int             { return 4 }
func (*avx2) height() int            { return 2 }
func (*avx2) vector() reg.VecVirtual { return build.YMM() }

func (*avx2) zero() reg.VecVirtual {
	r := build.YMM()
	build.VPXOR(r, r, r)
	return r
}

func (v *avx2) mask(width reg.Register) {
	v.active = build.YMM()
	build.VMOVQ(width, v.active.AsX())
	build.VPBROADCASTQ(v.active.AsX(), v.active)
	build.VPCMPGTQ(laneNumbers("lanes4", 4), v.active, v.active)
}

func (v *avx2) load(m operand.Mem) reg.VecVirtual {
	r := build.YMM()
	build.VMASKMOVPD(m, v.active, r)
	return r
}

func (v *avx2) store(r reg.VecVirtual, m operand.Mem) { build.VMASKMOVPD(r, v.active, m) }
