package instances

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"

	"github.com/kclub/kclub/graph"
)

// A labelSet holds labels as they are met, so that its size follows the text
// and not a count that the text declares.
type labelSet []vertexLabel

type vertexLabel struct {
	v    graph.Vertex
	text string
}

func (s *labelSet) set(v graph.Vertex, text string) {
	if text != "" {
		*s = append(*s, vertexLabel{v, text})
	}
}

// list returns the last label set for each of n vertices, or nil if none was.
func (s *labelSet) list(n int) []string {
	if len(*s) == 0 {
		return nil
	}
	labels := make([]string, n)
	for _, l := range *s {
		labels[l.v] = l.text
	}
	return labels
}

// labelComment starts a comment that carries a label through a format that has
// none.
const labelComment = "kclub-label"

func writeLabelComments(w *bufio.Writer, g *graph.Graph, mark string) {
	for v := range graph.Vertex(g.N()) {
		if label := g.Label(v); label != strconv.Itoa(int(v)+1) {
			fmt.Fprintf(w, "%s %s %d %q\n", mark, labelComment, v+1, label)
		}
	}
}

// readLabelComment takes a comment without its mark.
func (p *parser) readLabelComment(comment string) error {
	word, rest := cutWord(comment)
	if word != labelComment {
		return nil
	}
	word, rest = cutWord(rest)
	v, err := p.position(word)
	if err != nil {
		return err
	}
	label, err := strconv.Unquote(trim(rest))
	if err != nil {
		return p.fail("expected a label in quotes, found " + describe(trim(rest)))
	}
	p.labels.set(v, strings.ToValidUTF8(label, "\ufffd"))
	return nil
}

// writePosition writes v's number from 1, then one more character.
func writePosition(w *bufio.Writer, v graph.Vertex, then byte) {
	_, _ = w.Write(append(strconv.AppendInt(w.AvailableBuffer(), int64(v)+1, 10), then))
}
