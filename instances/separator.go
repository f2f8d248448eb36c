package instances

import (
	"fmt"
	"slices"
	"strings"
)

// chooseSeparator sets t's separator. A row of known headers settles it. Next
// best is the mark that divides most rows, and then blanks.
func (t *table) chooseSeparator() {
	r := t.rows
	if line, _, _ := strings.Cut(r.rest, "\n"); hasPrefixFold(line, "sep=") && len(line) == 5 && Separator(line[4]).usable() {
		r.next() // Excel's hint
		r.separator = Separator(line[4])
	}
	if t.opt.Separator != 0 {
		r.separator = t.opt.Separator
	}
	if r.separator != 0 {
		return
	}
	type trial struct {
		separator Separator
		rows      []row
		divided   int
	}
	var trials []trial
	var best trial
	for _, s := range []Separator{'\t', ';', '|', ',', ' '} {
		if s != ' ' && strings.IndexByte(shorten(r.rest, 1<<20), byte(s)) < 0 {
			continue
		}
		ahead := r.fork()
		ahead.separator = s
		next := trial{separator: s, rows: ahead.sample()}
		if s != ' ' && knownHeader(next.rows) >= 0 {
			r.separator = s
			return
		}
		for _, row := range next.rows {
			if len(row.cells) >= 2 && !insideDictionary(row) {
				next.divided++
			}
		}
		if len(ahead.store) > t.limits.columns {
			next.divided++ // so that the limit is what the error names
		}
		if s != ' ' && next.divided > best.divided {
			best = next
		}
		trials = append(trials, next)
	}
	blanks := trials[len(trials)-1]
	r.separator = best.separator
	if best.divided == 0 || 2*best.divided < len(best.rows) && blanks.divided > best.divided ||
		dividedByBlanks(best.separator, best.rows, blanks.rows) ||
		best.separator == '\t' && blanks.divided > best.divided && even(blanks.rows) {
		r.separator = ' '
		return
	}
	for _, rival := range trials {
		// "Surname, Name" and decimal commas are no evidence for the comma.
		inEnds := slices.ContainsFunc(best.rows, func(r row) bool {
			return strings.IndexByte(strings.ReplaceAll(r.cell(0)+"\n"+r.cell(1), ", ", ""), byte(rival.separator)) >= 0
		})
		if rival.separator != ' ' && rival.separator != best.separator && rival.divided == best.divided && inEnds {
			t.warn(0, fmt.Sprintf("read with the separator %s, but %s divides the rows too; --separator decides", best.separator, rival.separator))
		}
	}
}

// insideDictionary reports whether a row was divided within networkx's
// "u v {'a': 1, 'b': 2}".
func insideDictionary(r row) bool {
	return strings.Contains(r.cell(0), " {") && strings.HasSuffix(r.cell(r.width()-1), "}")
}

// dividedByBlanks finds the two cases where a mark occurs in every row and yet
// blanks divide the cells: "1 2<tab>8" in KONECT's files, and "a b 0,5".
func dividedByBlanks(mark Separator, byMark, byBlanks []row) bool {
	if mark != '\t' && mark != ',' || len(byMark) != len(byBlanks) {
		return false
	}
	fitting, spaced := 0, 0
	for i, r := range byBlanks {
		switch {
		case mark == '\t' && allNumbers(r.cells):
			fitting++
			if strings.Contains(byMark[i].cell(0), " ") || strings.Contains(byMark[i].cell(1), " ") {
				spaced++
			}
		case mark == ',' && len(r.cells) >= 3 && allNumbers(r.cells[2:]) && !strings.Contains(r.cells[0]+r.cells[1], ","):
			fitting++
			spaced++
		}
	}
	return spaced > 0 && 2*fitting > len(byBlanks) && fitting >= len(byBlanks)-1
}

func allNumbers(cells []string) bool {
	return !slices.ContainsFunc(cells, func(c string) bool { return !isNumber(c) })
}
