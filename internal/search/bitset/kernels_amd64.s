//go:build !purego

#include "textflag.h"

// ROW loads the offset of the row that entry i of the list at CX names.
#define ROW(i, reg) \
	MOVL (4*i)(CX), reg; \
	MOVL (R10)(reg*4), reg

// func unionAVX2(dst *uint64, words int, cells *uint64, list *int32, count int, offsets *uint32)
//
// It goes through the list once for every 16 words, and then once for every 4.
TEXT ·unionAVX2(SB), NOSPLIT, $0-48
	MOVQ dst+0(FP), DI
	MOVQ words+8(FP), DX
	MOVQ cells+16(FP), SI
	MOVQ list+24(FP), R8
	MOVQ count+32(FP), R9
	MOVQ offsets+40(FP), R10
	LEAQ (R8)(R9*4), R9

block:
	MOVQ  R8, CX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	CMPQ  DX, $16
	JB    narrow
	VPXOR Y2, Y2, Y2
	VPXOR Y3, Y3, Y3

wide:
	ROW(0, AX)
	VPOR (SI)(AX*8), Y0, Y0
	VPOR 32(SI)(AX*8), Y1, Y1
	VPOR 64(SI)(AX*8), Y2, Y2
	VPOR 96(SI)(AX*8), Y3, Y3
	ADDQ $4, CX
	CMPQ CX, R9
	JB   wide

	VMOVDQU Y0, (DI)
	VMOVDQU Y1, 32(DI)
	VMOVDQU Y2, 64(DI)
	VMOVDQU Y3, 96(DI)
	ADDQ    $128, DI
	ADDQ    $128, SI
	SUBQ    $16, DX
	JNZ     block
	VZEROUPPER
	RET

narrow:
	ROW(0, AX)
	ROW(1, BX)
	ROW(2, R11)
	ROW(3, R12)
	VPOR (SI)(AX*8), Y0, Y0
	VPOR (SI)(BX*8), Y1, Y1
	VPOR (SI)(R11*8), Y0, Y0
	VPOR (SI)(R12*8), Y1, Y1
	ADDQ $16, CX
	CMPQ CX, R9
	JB   narrow

	VPOR    Y1, Y0, Y0
	VMOVDQU Y0, (DI)
	ADDQ    $32, DI
	ADDQ    $32, SI
	SUBQ    $4, DX
	JNZ     block
	VZEROUPPER
	RET

// COUNT takes in entry i of the list at CX: Y0 has what was seen, Y1 what twice.
#define COUNT(i) \
	MOVWLZX (2*i)(CX), AX;  \
	VMOVDQU (SI)(AX*1), Y2; \
	VPAND   Y2, Y0, Y3;     \
	VPOR    Y2, Y0, Y0;     \
	VPOR    Y3, Y1, Y1

// func gatherAVX2(s *Square, rows *uint16, count int, once, twice *Block)
TEXT ·gatherAVX2(SB), NOSPLIT, $0-40
	MOVQ  s+0(FP), SI
	MOVQ  rows+8(FP), CX
	MOVQ  count+16(FP), DX
	LEAQ  (CX)(DX*2), DX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1

four:
	COUNT(0)
	COUNT(1)
	COUNT(2)
	COUNT(3)
	ADDQ $8, CX
	CMPQ CX, DX
	JB   four

	MOVQ    once+24(FP), DI
	VMOVDQU Y0, (DI)
	MOVQ    twice+32(FP), DI
	VMOVDQU Y1, (DI)
	VZEROUPPER
	RET

// func withoutAVX2(dst, a, b *uint64, words int) int
//
// It goes from the last block to the first, and returns the last that it saw a member in.
TEXT ·withoutAVX2(SB), NOSPLIT, $0-40
	MOVQ dst+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), DX
	MOVQ words+24(FP), CX
	MOVQ CX, AX
	SUBQ $4, CX

block:
	VMOVDQU (DX)(CX*8), Y0
	VPANDN  (SI)(CX*8), Y0, Y0
	VMOVDQU Y0, (DI)(CX*8)
	VPTEST  Y0, Y0
	CMOVQNE CX, AX
	SUBQ    $4, CX
	JGE     block

	MOVQ AX, ret+32(FP)
	VZEROUPPER
	RET

// Counter i of 16 has bit i.
DATA counterBits<>+0(SB)/8, $0x0008000400020001
DATA counterBits<>+8(SB)/8, $0x0080004000200010
DATA counterBits<>+16(SB)/8, $0x0800040002000100
DATA counterBits<>+24(SB)/8, $0x8000400020001000
GLOBL counterBits<>(SB), RODATA|NOPTR, $32

// TALLY adds Y2 to the counters at DI that quarter i of the word at SI names.
#define TALLY(i) \
	VPBROADCASTW (2*i)(SI), Y0;      \
	VPAND        Y1, Y0, Y0;         \
	VPCMPEQW     Y1, Y0, Y0;         \
	VPAND        Y2, Y0, Y0;         \
	VPADDW       (32*i)(DI), Y0, Y0; \
	VMOVDQU      Y0, (32*i)(DI)

// func tallyAVX2(counts *uint16, set *uint64, words, change int)
TEXT ·tallyAVX2(SB), NOSPLIT, $0-32
	MOVQ         counts+0(FP), DI
	MOVQ         set+8(FP), SI
	MOVQ         words+16(FP), CX
	MOVQ         change+24(FP), AX
	VMOVQ        AX, X2
	VPBROADCASTW X2, Y2
	VMOVDQU      counterBits<>(SB), Y1

block:
	VMOVDQU (SI), Y0
	VPTEST  Y0, Y0
	JZ      next
	TALLY(0)
	TALLY(1)
	TALLY(2)
	TALLY(3)
	TALLY(4)
	TALLY(5)
	TALLY(6)
	TALLY(7)
	TALLY(8)
	TALLY(9)
	TALLY(10)
	TALLY(11)
	TALLY(12)
	TALLY(13)
	TALLY(14)
	TALLY(15)

next:
	ADDQ $32, SI
	ADDQ $512, DI
	SUBQ $4, CX
	JNZ  block
	VZEROUPPER
	RET

// LOW sets a bit of reg for each counter, in half i of the 64 at DX, that is at most Y2.
#define LOW(i, reg) \
	VPMAXUW   (64*i)(DX), Y2, Y0;    \
	VPMAXUW   (64*i+32)(DX), Y2, Y1; \
	VPCMPEQW  Y2, Y0, Y0;            \
	VPCMPEQW  Y2, Y1, Y1;            \
	VPACKSSWB Y1, Y0, Y0;            \
	VPERMQ    $0xd8, Y0, Y0;         \
	VPMOVMSKB Y0, reg

// func atMostAVX2(dst, among *uint64, counts *uint16, words, limit int)
TEXT ·atMostAVX2(SB), NOSPLIT, $0-40
	MOVQ         dst+0(FP), DI
	MOVQ         among+8(FP), SI
	MOVQ         counts+16(FP), DX
	MOVQ         words+24(FP), CX
	MOVQ         limit+32(FP), AX
	VMOVQ        AX, X2
	VPBROADCASTW X2, Y2

word:
	LOW(0, AX)
	LOW(1, BX)
	SHLQ $32, BX
	ORQ  BX, AX
	ANDQ (SI), AX
	MOVQ AX, (DI)
	ADDQ $8, SI
	ADDQ $8, DI
	ADDQ $128, DX
	DECQ CX
	JNZ  word
	VZEROUPPER
	RET

// LANE takes in the lane that entry i of the list at CX names.
#define LANE(i, low, high) \
	MOVL (4*i)(CX), AX;        \
	SHLQ $6, AX;               \
	VPOR (SI)(AX*1), low, low; \
	VPOR 32(SI)(AX*1), high, high

// func spreadAVX2(dst, src *Lane, start, list *int32, rows int)
TEXT ·spreadAVX2(SB), NOSPLIT, $0-40
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ start+16(FP), R8
	MOVQ list+24(FP), R9
	MOVQ rows+32(FP), R10
	MOVL (R8), CX
	LEAQ (R9)(CX*4), CX

row:
	ADDQ  $4, R8
	MOVL  (R8), DX
	LEAQ  (R9)(DX*4), DX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	VPXOR Y2, Y2, Y2
	VPXOR Y3, Y3, Y3

four:
	LANE(0, Y0, Y1)
	LANE(1, Y2, Y3)
	LANE(2, Y0, Y1)
	LANE(3, Y2, Y3)
	ADDQ $16, CX
	CMPQ CX, DX
	JB   four

	VPOR    Y2, Y0, Y0
	VPOR    Y3, Y1, Y1
	VMOVDQU Y0, (DI)
	VMOVDQU Y1, 32(DI)
	ADDQ    $64, DI
	DECQ    R10
	JNZ     row
	VZEROUPPER
	RET

// TAKE gives the taker at BX its part of half a lane at AX, and adds that to given.
#define TAKE(offset, given) \
	VMOVDQU offset(BX), Y2;     \
	VPANDN  offset(AX), Y2, Y3; \
	VPANDN  Y3, given, Y4;      \
	VPOR    Y3, given, given;   \
	VPOR    Y4, Y2, Y2;         \
	VMOVDQU Y2, offset(BX)

// func assignAVX2(takers *Lane, count int, src *Lane, stride int, list *int32, length int)
TEXT ·assignAVX2(SB), NOSPLIT, $0-48
	MOVQ takers+0(FP), DI
	MOVQ count+8(FP), R8
	MOVQ src+16(FP), SI
	MOVQ stride+24(FP), R9
	MOVQ list+32(FP), CX
	MOVQ length+40(FP), DX
	SHLQ $6, R8
	ADDQ DI, R8
	SHLQ $6, R9

entry:
	MOVL  (CX), AX
	SHLQ  $6, AX
	ADDQ  SI, AX
	MOVQ  DI, BX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1

taker:
	TAKE(0, Y0)
	TAKE(32, Y1)
	ADDQ R9, AX
	ADDQ $64, BX
	CMPQ BX, R8
	JB   taker

	ADDQ $4, CX
	DECQ DX
	JNZ  entry
	VZEROUPPER
	RET

// func prefetchLines(set *uint64, words int)
TEXT ·prefetchLines(SB), NOSPLIT, $0-16
	MOVQ set+0(FP), SI
	MOVQ words+8(FP), CX

line:
	PREFETCHT0 (SI)
	ADDQ       $64, SI
	SUBQ       $8, CX
	JG         line
	RET
