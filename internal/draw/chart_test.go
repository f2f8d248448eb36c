package draw

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestBarsShowEveryValue(t *testing.T) {
	for _, categories := range []int{1, 7, 60} {
		for _, count := range []int{1, 3, 10} {
			var c BarChart
			for i := range categories {
				c.Categories = append(c.Categories, fmt.Sprintf("graph %d, k=2", i))
			}
			want := map[string]int{}
			for i := range count {
				series := BarSeries{Name: fmt.Sprint("series ", i)}
				for j := range categories {
					pick := (i + j) % 4
					series.Values = append(series.Values, []float64{math.NaN(), 12.34, -3, 250.7}[pick])
					want[[]string{"n/a", "12.3", "-3.0", "251"}[pick]]++
				}
				c.Series, want[series.Name] = append(c.Series, series), 1
			}
			for _, name := range c.Categories {
				want[name] = 1
			}
			p := render(t, func(w io.Writer) error { return Bars(w, c) })
			for text, n := range want {
				if p.count(text) != n {
					t.Errorf("%d by %d: %q is shown %d times, want %d", categories, count, text, p.count(text), n)
				}
			}
		}
	}
}

func TestValueText(t *testing.T) {
	for v, want := range map[float64]string{0: "0", -1e-12: "0", 0.004: "0.004", 5: "5.0", math.Inf(1): "n/a"} {
		if got := valueText(v); got != want {
			t.Errorf("%g shows as %q, want %q", v, got, want)
		}
	}
}

func TestChartsRefuseBadShapes(t *testing.T) {
	for _, c := range []BarChart{{}, {Categories: []string{"a"}}, {Categories: []string{"a"}, Series: []BarSeries{{}}}} {
		if err := Bars(io.Discard, c); err == nil {
			t.Errorf("%v gave no error", c)
		}
	}
	if err := Agreement(io.Discard, AgreementChart{}); err == nil {
		t.Error("no series gave no error")
	}
}

func TestAxesCoverTheirData(t *testing.T) {
	values := []float64{-1e9, -3, 0, 1e-7, 0.3, 5, 5.0001, 49, 200, 1e12}
	for _, x := range values {
		for _, y := range values {
			c := AgreementChart{Series: []AgreementSeries{{"s", []AgreementPoint{{x, y, y / 10}, {x, y, math.NaN()}}}}}
			a, _ := c.axis()
			outside := func(v float64) bool { return !(a.share(v) > -1e-6 && a.share(v) < 1+1e-6) }
			if len(a.ticks) < 2 || len(a.ticks) > 13 || slices.ContainsFunc([]float64{x, 0.9 * y, 1.1 * y}, outside) {
				t.Errorf("(%g, %g) gets %v", x, y, a)
			}
			render(t, func(w io.Writer) error { return Agreement(w, c) })
		}
	}
}

func TestAgreementSaysWhatItDoes(t *testing.T) {
	c := AgreementChart{Series: []AgreementSeries{{"s", []AgreementPoint{{5, 6, 0.1}, {200, 190, 3}, {math.NaN(), 7, 1}}}}}
	p := render(t, func(w io.Writer) error { return Agreement(w, c) })
	for _, want := range []string{"Published mean (log scale)", "value: 1 point.", "5 5 10 10 20 20 50 50 100 100 200 200"} {
		if !strings.Contains(p.prose(), want) {
			t.Errorf("no %q in %q", want, p.prose())
		}
	}
}
