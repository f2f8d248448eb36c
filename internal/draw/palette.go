package draw

// seriesColour returns the colour of series i. The colours are those of Okabe
// and Ito, which colour-blind readers tell apart, ordered so that dark and light
// alternate in grey. Hatching or shape tells the series apart as well.
func seriesColour(i int) colour {
	colours := [...]colour{0x0072b2, 0xe69f00, 0x009e73, 0xf0e442, 0xd55e00, 0x56b4e9, 0x333333, 0xcc79a7}
	return colours[i%len(colours)]
}

// contrast returns white or ink, whichever shows better on c.
func (c colour) contrast() colour {
	if v := c.rgba(); 299*int(v.R)+587*int(v.G)+114*int(v.B) < 128_000 {
		return white
	}
	return ink
}
