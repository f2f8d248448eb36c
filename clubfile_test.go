package kclub_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/kclub/kclub"
	"github.com/kclub/kclub/graph"
)

func people(t *testing.T) *graph.Graph {
	t.Helper()
	g, err := graph.FromPairs([][2]string{{"Zoë", "Smith, Jo"}, {"Zoë", "=1+1"}, {"=1+1", "#tag"}, {"#tag", "Ann Lee"}})
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestClubFilesAsPeopleWriteThem(t *testing.T) {
	g := people(t)
	for text, want := range map[string][]graph.Vertex{
		"Zoë\nSmith, Jo\n":               {0, 1},
		"\ufeffZoë\r\n\r\nAnn Lee\r\n":   {0, 4},
		"Zo\xeb; Ann Lee":                {0, 4},
		"# the club\n#tag\n":             {3},
		`Zoë, "Smith, Jo",` + "\n=1+1":   {0, 1, 2},
		"Zoë #tag":                       {0, 3},
		"\xff\xfeZ\x00o\x00\xeb\x00":     {0},
		"Id;Label;Club\n'=1+1;'=1+1;1\n": {2},
	} {
		if got, err := kclub.ReadClub(strings.NewReader(text), g); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q: %v, error %v; want %v", text, got, err, want)
		}
	}
	for text, want := range map[string]string{"": "no vertex", "Zoë\nZoe\n": "line 2", "Zoë\nZoë": "twice", `{"version":2}`: "version 2"} {
		if _, err := kclub.ReadClub(strings.NewReader(text), g); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q", text, err, want)
		}
	}
}

func TestMembersStayTextAndAreReadBack(t *testing.T) {
	g, club := people(t), []graph.Vertex{0, 1, 2}
	var out bytes.Buffer
	const want = "\ufeffId,Label,Club,Degree,DegreeInClub\r\nZoë,Zoë,1,2,2\r\n\"Smith, Jo\",\"Smith, Jo\",1,1,1\r\n'=1+1,'=1+1,1,2,1\r\n"
	if err := kclub.WriteMembers(&out, g, club); err != nil || out.String() != want {
		t.Errorf("%q, error %v", &out, err)
	}
	if got, err := kclub.ReadClub(&out, g); err != nil || !slices.Equal(got, club) {
		t.Errorf("%v, error %v", got, err)
	}
}
