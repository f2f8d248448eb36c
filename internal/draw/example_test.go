package draw_test

import (
	"bytes"
	"context"
	"encoding/xml"
	"fmt"
	"log"

	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/internal/draw"
)

func ExampleClub() {
	g, err := graph.FromPairs([][2]string{{"Ana", "Bo"}, {"Bo", "Cy"}, {"Cy", "Di"}, {"Di", "Ed"}})
	if err != nil {
		log.Fatal(err)
	}
	var svg bytes.Buffer
	if err := draw.Club(context.Background(), &svg, g, []graph.Vertex{0, 1, 2}, "A 2-club"); err != nil {
		log.Fatal(err)
	}

	var picture struct {
		Texts []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(svg.Bytes(), &picture); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%q\n", picture.Texts)
	// Output: ["A 2-club" "3 members" "1 neighbour outside the club" "Bo" "Ana" "Cy" "Di"]
}
