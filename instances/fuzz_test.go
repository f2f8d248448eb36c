package instances

import (
	"strings"
	"testing"

	"github.com/kclub/kclub/graph"
)

// fuzz feeds one reader, or detection and all of them, starting from the
// samples. Whatever the text, the outcome must be a sound graph or one line.
func fuzz(f *testing.F, format Format, seeds []sample) {
	for i, s := range seeds {
		f.Add(s.text, uint8(0))
		f.Add(s.text, uint8(37*i+1))
	}
	f.Fuzz(func(t *testing.T, text string, flags uint8) {
		opt := Options{Format: format, Mutual: flags&1 != 0, KeepWeights: flags&2 != 0}
		if flags&4 != 0 {
			opt.MinWeight = atLeast(2).MinWeight
		}
		if format == "" || format.isTable() {
			opt.Header = []Choice{Auto, Auto, Yes, No}[flags>>3&3]
			opt.Columns = [][2]string{{}, {}, {"3", "1"}, {"a", "b"}}[flags>>5&3]
			opt.Comments = []Choice{Auto, No}[flags>>7]
		}
		p := newParser(t.Context(), "f", opt)
		p.limits = smallLimits()
		in, err := p.read(strings.NewReader(text), 0)
		if err != nil {
			checkRefusal(t, err)
			return
		}
		for _, message := range append(in.Warnings, in.Summary()) {
			checkOneLine(t, message)
		}
		g, d := in.Graph, in.Dropped
		if g.M()+d.Loops+d.Repeats+d.Light+d.OneWay != p.ties.listed {
			t.Errorf("%d ties are listed, but %s", p.ties.listed, in.Summary())
		}
		if opt.KeepWeights && len(in.Weights) != g.M() {
			t.Errorf("%d weights for %d edges", len(in.Weights), g.M())
		}
		ids := map[string]bool{}
		for v := range graph.Vertex(g.N()) {
			if ids[g.ID(v)] || g.Label(v) == "" {
				t.Errorf("the id %q is empty or not unique", g.ID(v))
			}
			ids[g.ID(v)] = true
		}
	})
}

func FuzzDetection(f *testing.F)    { fuzz(f, "", allSamples()) }
func FuzzEncodings(f *testing.F)    { fuzz(f, EdgeList, encodingSamples()) }
func FuzzEdgeList(f *testing.F)     { fuzz(f, CSV, edgeListSamples()) }
func FuzzMatrix(f *testing.F)       { fuzz(f, Matrix, matrixSamples()) }
func FuzzMETIS(f *testing.F)        { fuzz(f, METIS, metisSamples()) }
func FuzzDIMACS(f *testing.F)       { fuzz(f, DIMACS, dimacsSamples()) }
func FuzzMatrixMarket(f *testing.F) { fuzz(f, MatrixMarket, matrixMarketSamples()) }
func FuzzPajek(f *testing.F)        { fuzz(f, Pajek, pajekSamples()) }
func FuzzGML(f *testing.F)          { fuzz(f, GML, gmlSamples()) }
func FuzzGraphML(f *testing.F)      { fuzz(f, GraphML, graphMLSamples()) }
func FuzzGEXF(f *testing.F)         { fuzz(f, GEXF, gexfSamples()) }
func FuzzDL(f *testing.F)           { fuzz(f, DL, dlSamples()) }
