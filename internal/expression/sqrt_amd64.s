//go:build !purego

#include "textflag.h"

// func rootsAVX2(dst, x *float64, n int, floor float64)
TEXT ·rootsAVX2(SB), NOSPLIT, $0-32
	MOVQ         dst+0(FP), DI
	MOVQ         x+8(FP), SI
	MOVQ         n+16(FP), CX
	VBROADCASTSD floor+24(FP), Y1

four:
	VMAXPD  (SI), Y1, Y0 // floor if floor > x, else x, so NaN stays NaN
	VSQRTPD Y0, Y0
	VMOVUPD Y0, (DI)
	ADDQ    $32, SI
	ADDQ    $32, DI
	SUBQ    $4, CX
	JG      four
	VZEROUPPER
	RET
