package main

import "fmt"

const (
	tile             = 4 // rows and columns of a Gram tile, as in package simd
	mostCombinedRows = 5 // their sums take 20 of the 32 vector registers
)

// gram adds to c the dot products of the given number of rows of a with the rows of b, four at a time.
func gram(rows int) {
	function(fmt.Sprint("gram", rows), "c *float64, cStride int, a, b *float64, stride, tiles, n int")
	c, cStride := argument("c"), byteCount("cStride")
	a, b, stride := argument("a"), argument("b"), byteCount("stride")
	loop("tile", argument("tiles"), 1, func() {
		sums := zeros(tile * rows)
		pointers := append(rowsFrom(a, stride, rows), rowsFrom(b, stride, tile)...)
		var values [][]vector // two vectors from each row
		loop("dot", byteCount("n"), 2*vectorBytes, func() {
			for _, pointer := range pointers {
				values = append(values, loaded(2, pointer))
			}
			advance(2*vectorBytes, pointers...)
			for half := range 2 {
				for i, left := range values[:rows] {
					for j, right := range values[rows:] {
						fmla(sums[tile*i+j], left[half], right[half])
					}
				}
			}
		})
		target := copyOf(c)
		for i := range rows {
			addTotals(target, sums[tile*i:], values[i])
			nextRow(target, cStride)
		}
		emit("ADD %s<<2, %s", stride, b) // four rows down
		advance(tile*valueBytes, c)
	})
	emit("RET")
}

// addTotals adds both halves of each of four sums to four values in memory. It needs two spare vectors.
func addTotals(target register, sums, spare []vector) {
	load(spare, target, 0)
	for j, old := range spare {
		total := sums[2*j]
		faddp(total, sums[2*j], sums[2*j+1])
		fadd(old, old, total)
	}
	store(spare, target)
}

// combine adds alpha·AᵀB to the given number of rows of c.
func combine(rows int) {
	function(fmt.Sprint("combine", rows), "c *float64, cStride int, alpha float64, a *float64, aStride int, b *float64, bStride, depth, n int")
	width := lineVectors
	if rows <= 2 {
		width *= 2 // with fewer sums, each multiply–add would wait for the one before
	}
	c, cStride, alpha := argument("c"), byteCount("cStride"), scalar("alpha")
	a, aStride := argument("a"), byteCount("aStride")
	b, bStride := argument("b"), byteCount("bStride")
	loop("columns", byteCount("n"), width*vectorBytes, func() {
		sums, values := zeros(rows*width), newVectors(width)
		weights, row := copyOf(a), copyOf(b)
		loop("depth", argument("depth"), 1, func() {
			load(values, row, 0)
			for i, weight := range newVectors(rows) {
				emit("FMOVD %d(%s), F%d", i*valueBytes, weights, weight)
				for j, value := range values {
					fmlaByFirst(sums[i*width+j], value, weight)
				}
			}
			nextRow(weights, aStride)
			nextRow(row, bStride)
		})
		target := copyOf(c)
		for i := range rows {
			load(values, target, 0)
			for j, value := range values {
				fmla(value, sums[i*width+j], alpha)
			}
			store(values, target)
			nextRow(target, cStride)
		}
		advance(width*vectorBytes, b, c)
	})
	emit("RET")
}
