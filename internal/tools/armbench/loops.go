package main

import (
	"regexp"
	"slices"
	"strings"
)

// instruction is one line of a listing. Only a branch has a target.
type instruction struct{ address, mnemonic, operands, target string }

type code []instruction

var (
	line     = regexp.MustCompile(`(?m)^ *([0-9a-f]+):\s+(\S+)[ \t]*(.*)$`)
	location = regexp.MustCompile(`0x([0-9a-f]+) <.*`)
)

// parse reads what llvm-objdump prints. Addresses in operands become 0, since llvm-mca follows none.
func parse(listing string) (c code) {
	for _, fields := range line.FindAllStringSubmatch(listing, -1) {
		next := instruction{address: fields[1], mnemonic: fields[2], operands: location.ReplaceAllString(fields[3], "0")}
		if place := location.FindStringSubmatch(fields[3]); place != nil && next.mnemonic != "adrp" {
			next.target = place[1]
		}
		c = append(c, next)
	}
	return c
}

// loopEndingAt returns the instructions from the target of c[end] up to it, or nil unless it branches back.
func (c code) loopEndingAt(end int) code {
	start := slices.IndexFunc(c[:end], func(i instruction) bool { return i.address == c[end].target })
	if start < 0 {
		return nil
	}
	return c[start : end+1]
}

// innermostLoop returns the shortest loop that has the mnemonic, without the loops inside it.
func innermostLoop(c code, mnemonic string) code {
	var shortest code
	for end := range c {
		loop := c.loopEndingAt(end)
		if loop.values(mnemonic) > 0 && (shortest == nil || len(loop) < len(shortest)) {
			shortest = loop
		}
	}
	body := slices.Clone(shortest)
	for end := range len(shortest) - 1 {
		inner := shortest.loopEndingAt(end)
		body = slices.DeleteFunc(body, func(i instruction) bool { return slices.Contains(inner, i) })
	}
	return body
}

// values counts the values that the instructions with this mnemonic work on: two each for NEON's.
func (c code) values(mnemonic string) (count int) {
	for _, i := range c {
		switch {
		case i.mnemonic != mnemonic:
		case strings.Contains(i.operands, ".2d"):
			count += 2
		default:
			count++
		}
	}
	return count
}

func (c code) String() string {
	var text strings.Builder
	for _, i := range c {
		text.WriteString("\t" + i.mnemonic + " " + i.operands + "\n")
	}
	return text.String()
}
