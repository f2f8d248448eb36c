package model

// termsPerLine keeps lines well under the 255 characters that every reader takes.
const termsPerLine = 10

func (w *writer) cplexLP() error {
	w.comments(`\`, w.Notes...)
	w.text("Maximize\n obj:")
	w.objective()
	w.text("\nSubject To\n")
	if err := w.lpRows(""); err != nil {
		return err
	}
	w.text("Bounds\n")
	w.eachVariable(func(v Var, _ *Block) {
		w.text(" 0 <= ")
		w.name(v)
		w.endLine(" <= 1")
	})
	w.integers("Generals\n", " ", "\n")
	w.text("End\n")
	return nil
}

func (w *writer) lpSolveLP() error {
	w.comments("//", w.Notes...)
	w.text("max:")
	w.objective()
	w.text(";\n\n")
	if err := w.lpRows(";"); err != nil {
		return err
	}
	w.text("\n")
	w.eachVariable(func(v Var, _ *Block) {
		w.text(" ")
		w.name(v)
		w.endLine(" <= 1;")
	})
	w.integers("\nint\n", ",", ";\n")
	return nil
}

func (w *writer) objective() {
	var terms []Term
	w.eachVariable(func(v Var, b *Block) {
		if b.Cost != 0 {
			terms = append(terms, Term{v, b.Cost})
		}
	})
	if terms == nil {
		terms = []Term{{0, 0}}
	}
	w.sum(terms)
}

// lpRows names every row: lp_solve takes a nameless row of one term as a bound.
func (w *writer) lpRows(end string) error {
	return w.eachRow(func(number int, r Row) error {
		w.text(" ")
		w.rowName(number)
		w.text(":")
		w.sum(r.Terms)
		w.text([...]string{AtMost: " <= ", AtLeast: " >= ", Equal: " = "}[r.Sense])
		w.number(r.RHS)
		w.endLine(end)
		return nil
	})
}

func (w *writer) sum(terms []Term) {
	for i, t := range terms {
		if i > 0 && i%termsPerLine == 0 {
			w.endLine("")
		}
		switch {
		case t.Coef < 0:
			w.text(" - ")
			t.Coef = -t.Coef
		case i > 0:
			w.text(" + ")
		default:
			w.text(" ")
		}
		if t.Coef != 1 {
			w.number(t.Coef)
			w.text(" ")
		}
		w.name(t.Var)
	}
}

// integers lists the integer variables, if there are any.
func (w *writer) integers(heading, separator, end string) {
	count := 0
	w.eachVariable(func(v Var, b *Block) {
		switch {
		case !b.Integer:
			return
		case count == 0:
			w.text(heading + " ")
		case count%termsPerLine == 0:
			w.endLine(separator)
			w.text(" ")
		default:
			w.text(separator)
		}
		w.name(v)
		count++
	})
	if count > 0 {
		w.text(end)
	}
}
