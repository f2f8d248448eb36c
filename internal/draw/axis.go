package draw

import (
	"math"
	"strconv"
)

// An axis is a range of values, with ticks at round numbers.
type axis struct {
	low, high   float64
	ticks       []float64
	logarithmic bool
}

// plottable reports whether v is a number that an axis can reach.
func plottable(v float64) bool { return math.Abs(v) < 1e300 }

// linearAxis returns an axis that covers low to high in about five steps.
func linearAxis(low, high float64) axis {
	if size := max(math.Abs(low), math.Abs(high)); high-low <= 1e-4*size || size < 1e-300 {
		high = low + max(1, size/10)
	}
	power := math.Pow10(int(math.Floor(math.Log10((high - low) / 6))))
	step := power
	for _, factor := range []float64{2, 5, 10} {
		if 6*step < high-low {
			step = factor * power
		}
	}
	var a axis
	// The slack keeps rounding error from adding a step at either end.
	for i := int(math.Floor(low/step + 1e-9)); i <= int(math.Ceil(high/step-1e-9)); i++ {
		a.ticks = append(a.ticks, float64(i)*step)
	}
	a.low, a.high = a.ticks[0], a.ticks[len(a.ticks)-1]
	return a
}

// logAxis returns an axis from low to high, both positive, with ticks at 1, 2
// and 5 times the powers of ten.
func logAxis(low, high float64) axis {
	a := axis{low: low, high: high, logarithmic: true}
	for exponent := int(math.Floor(math.Log10(low))); math.Pow10(exponent) <= high; exponent++ {
		for _, factor := range []float64{1, 2, 5} {
			if tick := factor * math.Pow10(exponent); low <= tick && tick <= high {
				a.ticks = append(a.ticks, tick)
			}
		}
	}
	return a
}

// share returns how far along the axis v lies, from 0 to 1.
func (a axis) share(v float64) float64 {
	if a.logarithmic {
		return math.Log(v/a.low) / math.Log(a.high/a.low)
	}
	return (v - a.low) / (a.high - a.low)
}

func tickText(v float64) string { return strconv.FormatFloat(v, 'g', 6, 64) }
