package kclub

import (
	"cmp"
	"fmt"
	"io"
	"runtime"
	"slices"
	"time"

	"github.com/kclub/kclub/backends"
	"github.com/kclub/kclub/formulate"
	"github.com/kclub/kclub/graph"
	"github.com/kclub/kclub/heur"
	"github.com/kclub/kclub/internal/engine/native"
	"github.com/kclub/kclub/internal/option"
	"github.com/kclub/kclub/problem"
)

// A Search is a kind of native branch-and-bound.
type Search string

// The native searches.
const (
	Tuned        = Search(native.Tuned)        // the default
	Paper        = Search(native.Paper)        // Bourjolly, Laporte and Pesant (2002)
	PaperNoBound = Search(native.PaperNoBound) // the same without its stable-set bound
)

// Searches lists the native searches.
func Searches() []Search { return []Search{Tuned, Paper, PaperNoBound} }

// NoStart is the Options.Start that begins with no club.
const NoStart heur.Method = "none"

// AutoFormulation picks a formulation; so does the empty name.
const AutoFormulation formulate.Name = "auto"

// Custom is the backend of a result that came from Options.Solver.
const Custom Backend = "custom"

// Options steer [Solve]. The zero value is the fastest way to a largest plain club.
type Options struct {
	// Require and Exclude are vertices that the club must, and must not, hold.
	Require, Exclude []graph.Vertex
	// Variant asks for a heaviest club, one that meets side constraints, or one that
	// keeps to rules: directed, robust, hereditary, by length, across waves, or a [problem.Rule] of one's own.
	problem.Variant

	Backend Backend
	// Solver, if not nil, is the MIP backend. Backend is then only its name.
	Solver backends.Solver
	// Tuning has the MIP backend's parameters, and turns its presolve or its cuts off.
	Tuning      backends.Settings
	Formulation formulate.Name // for a MIP backend; a named one, such as "cut" or "cut+far-sets", is solved as defined
	// Definition, if not nil, is a formulation of one's own, in place of Formulation.
	Definition   *formulate.Definition
	Strengthen   bool                   // lay our own inequalities on the formulation
	Inequalities []formulate.Inequality // lay these on it
	// Closure has the LP rounds on each program of a named formulation go on until no
	// row is violated. Result.SolverWork says whether they got there.
	Closure bool
	Search  Search

	Start     heur.Method // the zero value means heur.Best
	Heuristic heur.Options
	// StartClub is a club to begin with, unless Start finds a better one.
	StartClub []graph.Vertex
	NoReduce  bool // skip peeling and the split into subproblems
	Threads   int  // 0 means one a core; with 1, a run is repeatable

	// CrossCheck solves the problem again in another way: natively after a MIP
	// backend, and with an installed MIP backend after the native one.
	CrossCheck bool
	// CheckSolver, if not nil, is the MIP backend of the cross-check, whatever comes first.
	CheckSolver backends.Solver
	// All lists every best club, up to Limit of them if that is not 0.
	All   bool
	Limit int
	// Top finds this many disjoint clubs, each the best in what is left.
	Top int
	// Shard solves one share of the subproblems, for [Merge] to join.
	Shard Shard
	// Checkpoint names a file in which the native search saves its club and its
	// open nodes, at any stop and every CheckpointEvery (a minute if 0). If the
	// file is there, the search goes on from it.
	Checkpoint      string
	CheckpointEvery time.Duration
	// Proof gets a certificate for [VerifyProblemProof] if the status is Optimal or
	// Infeasible, or the shard is finished, and nothing otherwise.
	Proof io.Writer

	// Progress is called about ten times a second, Round after each round of a
	// program that grows. Their calls do not overlap.
	Progress func(Progress)
	Round    func(Round)
	// Log gets the MIP solver's own log.
	Log io.Writer
}

// An OptionError reports an option that is wrong, or options that do not go
// together. Its field Options has their names, such as "VertexWeight".
type OptionError = option.Error

// A Shard is share Index, from 1, of Count. The zero value is the whole problem.
type Shard struct{ Index, Count int }

// Progress is the state of a running solve.
type Progress struct {
	Phase      Phase
	Size       int
	UpperBound int
	Nodes      int64
	Elapsed    time.Duration

	Objective, ObjectiveBound float64
}

// A Round is one solve of a program to which violated rows are being added.
type Round struct {
	Number   int     // within its program
	Vertices int     // of its program, which may be a subproblem
	Integer  bool    // else an LP
	Bound    float64 // on its program
	Added    int     // rows
	Best     int     // size of the best club
}

// maxThreads is more than any machine has, so a larger number is a slip.
const maxThreads = 4096

// Validate returns an [*OptionError] if the options are wrong at this k whatever
// the graph. [Solve] does the same; this can refuse before a large file is read.
func (o Options) Validate(k int) error {
	return cmp.Or(o.settle(k), problem.Options{Require: o.Require, Exclude: o.Exclude}.Validate(k), validStartClub(o.StartClub))
}

func validStartClub(club []graph.Vertex) error {
	if len(club) > 0 && slices.Min(club) < 0 {
		return option.Errorf("%s has a vertex below 0", option.Name("StartClub"))
	}
	return nil
}

// settle checks the options, and fills in the defaults.
func (o *Options) settle(k int) error {
	if k < 1 {
		return option.Errorf("%s must be at least 1, got %d", option.Name("K"), k)
	}
	if err := cmp.Or(o.Variant.Validate(k), o.settleFormulation(k), o.settleBackend(),
		settleName("Search", &o.Search, Searches()), settleStart(&o.Start)); err != nil {
		return err
	}
	if o.Threads == 0 {
		o.Threads = runtime.GOMAXPROCS(0)
	}
	return cmp.Or(o.conflict(), o.settleCheckpoint())
}

// modelled reports whether the options say anything about an integer program.
func (o *Options) modelled() bool {
	return o.Definition != nil || o.Strengthen || len(o.Inequalities) > 0 || !o.Tuning.IsZero()
}

// settleFormulation looks a named formulation up, and checks that it takes the problem.
func (o *Options) settleFormulation(k int) error {
	if o.Formulation != "" && o.Formulation != AutoFormulation {
		if o.Definition != nil {
			return option.Errorf("%s does not go with %s", option.Name("Formulation"), option.Name("Definition"))
		}
		named, laid, err := o.Formulation.Model()
		if err != nil {
			return option.Errorf("%s: %w", option.Name("Formulation"), err)
		}
		o.Definition, o.Strengthen = &named, o.Strengthen || laid.Strengthen
		o.Inequalities, o.Closure = slices.Concat(laid.Inequalities, o.Inequalities), o.Closure || laid.Closure
	}
	lazy := o.Definition != nil && o.Definition.Separate != nil
	if o.Closure && !lazy && !o.Strengthen && len(o.Inequalities) == 0 {
		return option.Errorf("%s needs rows to separate; see %s and %s", option.Name("Closure"), option.Name("Inequalities"), option.Name("Strengthen"))
	}
	o.Formulation = ""
	for _, family := range o.Inequalities {
		if err := family.Check(k, o.Variant); err != nil {
			return err
		}
	}
	if o.Definition == nil {
		return nil
	}
	return o.Definition.Check(k, o.Variant)
}

func (o *Options) settleBackend() error {
	if o.Solver != nil && o.Backend != Native {
		if o.Backend == "" || o.Backend == Auto {
			o.Backend = nameOf(o.Solver)
		}
		return nil
	}
	if err := settleName("Backend", &o.Backend, BackendNames()); err != nil {
		return err
	}
	if o.Backend == Auto && !o.modelled() {
		o.Backend = Native
	}
	return nil
}

// conflict returns an error for the first pair of options that do not go together.
func (o *Options) conflict() error {
	const (
		all, top, shard, proof option.Name = "All", "Top", "Shard", "Proof"
		backend, search        option.Name = "Backend", "Search"
		subjectTo, crossCheck  option.Name = "SubjectTo", "CrossCheck"
	)
	sharded, proving := o.Shard != Shard{}, o.Proof != nil
	switch {
	case o.Threads < 1 || o.Threads > maxThreads:
		return option.Errorf("%s must be from 1 to %d", option.Name("Threads"), maxThreads)
	case o.Top < 0 || o.Limit < 0:
		return option.Errorf("%s and %s must not be negative", top, option.Name("Limit"))
	case o.Heuristic.P < 0 || o.Heuristic.Q < 0:
		return option.Errorf("%s and %s must not be negative", option.Name("P"), option.Name("Q"))
	case sharded && (o.Shard.Index < 1 || o.Shard.Index > o.Shard.Count):
		return option.Errorf("%s I/N needs 1 <= I <= N", shard)
	case o.Closure && o.Definition == nil:
		return option.Errorf("%s needs %s: without one, kclub branches as soon as that pays", option.Name("Closure"), option.Name("Formulation"))
	case o.CheckSolver != nil && !o.CrossCheck:
		return option.Errorf("%s needs %s", option.Name("CheckSolver"), crossCheck)
	case o.Window > 0 && (o.All || o.Top > 0):
		return option.Errorf("%s does not go with %s or %s: each club would have a window of its own", option.Name("Window"), all, top)
	case o.All && o.Top > 0:
		return option.Errorf("%s and %s do not go together", all, top)
	case len(o.SubjectTo) > 0 && proving:
		return option.Errorf("%s does not go with %s: no proof covers side constraints", proof, subjectTo)
	case proving && (o.Backend != Native || o.Search != Tuned):
		return option.Errorf("%s needs the native backend with its tuned search; see %s and %s", proof, backend, search)
	case proving && sharded && o.Window > 0:
		return option.Errorf("%s with %s does not go with %s", proof, shard, option.Name("Window"))
	case sharded && (o.All || o.Top > 0 || o.CrossCheck):
		return option.Errorf("%s does not go with %s, %s or %s", shard, all, top, crossCheck)
	case o.Search != Tuned && (o.Backend == Native || o.CrossCheck):
		return o.ServedBy(fmt.Sprintf("the %s search", o.Search), problem.Plain)
	}
	return nil
}

func (o *Options) settleCheckpoint() error {
	const checkpoint, every option.Name = "Checkpoint", "CheckpointEvery"
	switch {
	case o.CheckpointEvery < 0:
		return option.Errorf("%s must not be negative", every)
	case o.Checkpoint == "" && o.CheckpointEvery > 0:
		return option.Errorf("%s needs %s", every, checkpoint)
	case o.Checkpoint == "":
		return nil
	case o.Backend != Native || o.Search != Tuned:
		return option.Errorf("%s needs the native backend with its tuned search; %s passes a club on to any other",
			checkpoint, option.Name("StartClub"))
	case o.All || o.Top > 0 || o.Proof != nil:
		return option.Errorf("%s does not go with %s, %s or %s", checkpoint, option.Name("All"), option.Name("Top"), option.Name("Proof"))
	}
	o.CheckpointEvery = cmp.Or(o.CheckpointEvery, time.Minute)
	return nil
}

// ignored returns a warning for each option that the settled ones make idle.
func (o *Options) ignored(given Options) (warnings []error) {
	idle := func(set bool, name option.Name, why string) {
		if set {
			warnings = append(warnings, option.Errorf("%s has no effect: %s", name, why))
		}
	}
	if o.Backend == Native && !o.CrossCheck {
		const why = "the native search uses no integer program"
		idle(o.Definition != nil && given.Definition == nil, "Formulation", why)
		idle(given.Definition != nil, "Definition", why)
		idle(given.Strengthen, "Strengthen", why)
		idle(slices.ContainsFunc(given.Inequalities, func(f formulate.Inequality) bool { return f.Digest == "" }), "Inequalities", why)
		idle(slices.ContainsFunc(given.Inequalities, func(f formulate.Inequality) bool { return f.Digest != "" }), "Cuts", why)
		idle(given.Closure, "Closure", why)
		idle(o.Solver != nil, "Solver", why)
		idle(!o.Tuning.IsZero(), tuningName(o.Tuning), why)
		idle(given.Threads > 1 && o.Search != Tuned, "Threads", "the paper's search uses one thread")
	}
	if o.Backend != Native && !o.CrossCheck {
		idle(given.Search != "", "Search", "a MIP backend uses no native search")
	}
	idle(o.Heuristic.P > 1 && o.Start != heur.Inc, "P", "it is for the heuristic inc")
	idle(o.Heuristic.Q > 1 && o.Start != heur.Inc, "Q", "it is for the heuristic inc")
	return warnings
}

// settleName gives an empty name the first of the known values.
func settleName[Name ~string](of option.Name, name *Name, known []Name) error {
	if *name == "" {
		*name = known[0]
	}
	if !slices.Contains(known, *name) {
		return option.Errorf("unknown %s %q; use one of %v", of, *name, known)
	}
	return nil
}

func settleStart(method *heur.Method) error {
	if *method == "" {
		*method = heur.Best
	}
	return settleName("Start", method, append(heur.Methods(), NoStart))
}

// checkProblem returns an error unless g and k pose a plain problem.
func checkProblem(g *graph.Graph, k int) error {
	_, err := problem.New(g, k, problem.Options{})
	return err
}
