package instances

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kclub/kclub/graph"
)

// Matrix Market: a banner "%%MatrixMarket matrix coordinate real symmetric",
// comments, a size line "rows columns entries", then "i j value" for each
// entry. An "array" has no count, and lists every value column by column.

func announcesMatrixMarket(text string) bool { return matrixMarketBanner(text) != nil }

// matrixMarketBanner returns the banner's words in lower case, or nil.
func matrixMarketBanner(text string) (words []string) {
	nearTop(text, func(line string) bool {
		if rest := strings.TrimLeft(line, "% "); rest != line && hasPrefixFold(rest, "MatrixMarket") {
			words = strings.Fields(strings.ToLower(shorten(line, 200)))
		}
		return words != nil
	})
	return words
}

func readMatrixMarket(p *parser) error {
	banner := matrixMarketBanner(p.text)
	has := func(word string) bool { return slices.Contains(banner, word) }
	d := directed
	if has("symmetric") || has("skew-symmetric") || has("hermitian") {
		d = undirected
	}
	line, _ := p.content("%#")
	rows, rest := cutWord(line)
	columns, rest := cutWord(rest)
	entries, _ := cutWord(rest)
	if banner == nil && (rows != columns || entries == "") {
		return p.fail("there is no %%MatrixMarket banner and no size line \"n n entries\"" + perhapsAList)
	}
	if err := p.declareVertices(rows); err != nil {
		return err
	}
	width, err := p.declared(columns, "columns", p.limits.vertices)
	switch {
	case err != nil:
		return err
	case width != p.n:
		return p.twoMode(p.line, fmt.Sprintf("%d rows and %d columns", p.n, width))
	case has("complex") && p.opt.needsWeights():
		return p.errorAt(1, "complex values cannot be weights")
	case has("array"):
		return p.readArray(d, has("skew-symmetric"))
	}
	declared, err := p.declared(entries, "entries", p.limits.ties)
	if err != nil {
		return err
	}
	sizeLine := p.line
	p.expect(declared)
	for line, ok := p.content("%#"); ok; line, ok = p.content("%#") {
		if p.ties.listed == declared {
			return p.fail(fmt.Sprintf("more entries than the %d that line %d declares", declared, sizeLine))
		}
		e, rest, err := p.ends(line)
		if err != nil {
			return err
		}
		value, _ := cutWord(rest)
		if has("complex") {
			value = ""
		}
		if err := p.addText(e, value, d); err != nil {
			return err
		}
	}
	return p.checkEntries(sizeLine, declared, p.ties.listed)
}

func (p *parser) checkEntries(sizeLine, declared, found int) error {
	if found < declared {
		return p.errorAt(sizeLine, fmt.Sprintf("%d entries are declared, but only %d found; is the file cut short?", declared, found))
	}
	return nil
}

// readArray reads a dense matrix: all of it if d is directed, else its lower
// triangle, which has no diagonal if skew.
func (p *parser) readArray(d direction, skew bool) error {
	sizeLine, declared, below := p.line, p.n*p.n, 0
	if skew {
		below = 1
	}
	if d == undirected {
		declared = p.n*(p.n+1)/2 - below*p.n
	}
	i, j, found := below, 0, 0
	for line, ok := p.content("%#"); ok; line, ok = p.content("%#") {
		if found++; found > declared {
			return p.fail(fmt.Sprintf("more entries than the %d that line %d declares", declared, sizeLine))
		}
		value, imaginary := cutWord(line)
		if x, ok := number(value); ok && x == 0 && imaginary != "" {
			value = trim(imaginary)
		}
		if err := p.addCell(graph.Edge{U: graph.Vertex(i), V: graph.Vertex(j)}, value, d); err != nil {
			return err
		}
		if i++; i == p.n {
			if i, j = 0, j+1; d == undirected {
				i = j + below
			}
		}
	}
	return p.checkEntries(sizeLine, declared, found)
}
