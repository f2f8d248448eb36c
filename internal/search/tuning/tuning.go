// Package tuning has the numbers of the native search that were found by measurement. No
// answer depends on them, only the time that it takes. So a test can set them to send a
// small problem down a path that is meant for huge ones.
//
// Work is counted in the 64-bit words that a search combines; 1<<32 is about a second.
package tuning

// A Table has every tuned number.
type Table struct {
	// These choose how a node is searched. They were tuned on the reference networks at
	// k = 3 to 7.

	LargestMedium     int // vertices; beyond this, new balls in every node cost more than they prune
	LargestSurveyed   int // vertices; beyond this, a snapshot of robust partners is made by sweeps, and is rougher
	LongestMedium     int // beyond this k, any deletion changes nearly all balls
	LeftPerBall       int // what is left is one subproblem once it is only so many times the next ball
	SparsePercent     int // a node is renumbered once it has only so much of its frame
	VerticesPerBranch int // of a medium node, for each that it branches on at once
	AlivePerStale     int // a small node asks its rules again once it has lost one in so many

	// These are about memory.

	MostVertices int // of a subproblem, whose matrix then takes 200 MB
	HugeFrame    int // vertices; a worker has only one matrix that is larger, and lends it on
	RoomyCore    int // vertices; a larger core is thinned by far sets, which need no matrix

	// These pace a large frame. They were tuned on the hardest reference networks, such
	// as astro-ph, enron and p2p-Gnutella04 at k = 4, and hep-th at k = 7.

	VerticesPerLoss        int // a node that has lost more than one in so many gets a new snapshot,
	WorkPerSnapshot        int // as does one that has worked so many times its cost
	PassesPerFilter        int // of the colouring; a filter costs about as much as these
	RoundsToClose          int // a round promises well if so many like it would close the gap,
	AlivePerDeleted        int // or if it deletes one in so many vertices
	VerticesPerFirstBranch int // for each that a frame's first branching takes
	LeastVerticesPerBranch int // and at the least, for a later one
	SnapshotsPerBranching  int // what the children of one branching should cost
	ChildWorkPerCredit     int // their work for each unit that then goes into the colouring
	SetsPercent            int // far sets for 100 vertices, up to which weights split them; tuned on astro-ph

	// These say when a node gets a linear program, and pace it. They were tuned on the
	// collaboration networks at k = 4, socfb-MIT at k = 2, and robust clubs of astro-ph and email.

	ProgramGapPercent      int // of the floor: a gap below this is worth a program at once
	WorkBeforeProgram      int // of a medium frame
	SmallestProgram        int // vertices; up to this, a small frame is quicker
	RoundsPerFilter        int // as PassesPerFilter
	SnapshotsInParent      int // of its own size, that a child may work before it gets a frame
	SnapshotsPerProgram    int // as SnapshotsPerBranching
	VerticesPerProgramLoss int // a node keeps its snapshot until it has lost one in so many
	Program                Program

	// These pace the tasks beside the search. Those for small graphs were tuned on the
	// papers' random graphs of 150 and 200 vertices, and the others on the hardest networks.

	NodesBeforeSharing  int // a new task costs a few nodes to set up
	FirstLocalWork      int // before the first local search,
	FirstSmallWork      int // and in a small graph, where most searches have ended by then
	WorkPerLocal        int // of the search, for each unit of local search
	EvenSmallWork       int // up to this, a small graph's local search gets as much as the search
	MostWorkPerExplored int // each hard node that the local search tries in vain makes it wait longer, up to this
	FirstProbeWork      int // before the first probe of the bound
	WorkPerProbe        int // of the search, for each unit of probing,
	WorkPerWideProbe    int // and where the gap is wide
	WorkPerWideLocal    int // of a probe on all threads, for each unit of local search
	WideGapPercent      int // of the club: a gap above this is wide,
	WideGapMembers      int // as is one of more than so many of its members
	VastGapPercent      int // and one above this is vast
	SmallestProbed      int // vertices; up to this, no gap is wide
	SparePerLost        int // a search stalls if it loses less than one in so many spare vertices while its work doubles
	ProbesPerGap        int // a probe that fails shows little, and each is dearer than the last

	// These pace the reduction. They were tuned on the reference networks.

	WorkPerVisit     int // what a breadth-first search spends on a vertex that it finds, beside a sweep
	TestedPerRemoval int // a round gains little if it removes less than one in so many
	LargeClub        int // vertices; where a plain club has so many, a problem with rules is first bounded as a plain one
	CheapRound       int // on so few vertices, any gain is worth another round

	// These steer the local search. They were tuned on the hardest networks.

	RegionPerClub  int // a smaller region lacks the outlying members of other clubs
	StayingPercent int // of the outsiders, each time that a region shrinks
	NearPercent    int // of the best club: one that is as good gets more patience,
	LongPatience   int // up to so many steps without a gain
	MembersPerLoss int // a step may lose one in so many: enough to cross a ridge, too little to drift away

	// Branching weighs the choice of a vertex in a small frame. It was tuned on the papers'
	// random graphs.
	Branching Branching
}

// Program has the numbers of the solver of linear programs. A percentage is of a whole part,
// unless it says otherwise.
type Program struct {
	PassesPerRound   int // over the rows, between two searches for new ones
	NoisePercent     int // in the order in which a row takes its members
	LiftPercent      int // a row also takes vertices that are this far from having a part
	TriesPerRow      int // to find connectors
	ConnectorPercent int // of the other work of a round, that may go into those
	StakePerToll     int // how much more a share as a connector counts for branching than a gain
	LargestSettled   int // vertices; beyond this, the robust partners in a support are only rough
}

// Branching has the terms of two sums, whose product scores a vertex: what keeping it
// decides, and what deleting it does.
type Branching struct {
	KeptBase, PerConflict, PerSingle, PerNewNeed int
	DeletedBase, PerDependent, PerNeighbour      int
}

// Usual returns the table that every solve uses.
func Usual() *Table {
	return &Table{
		LargestMedium: 1280, LargestSurveyed: 4096, LongestMedium: 8,
		LeftPerBall: 6, SparsePercent: 60, VerticesPerBranch: 100, AlivePerStale: 20,

		MostVertices: 40_000, HugeFrame: 12_000, RoomyCore: 20_000,

		VerticesPerLoss: 5, WorkPerSnapshot: 4, PassesPerFilter: 2, RoundsToClose: 8, AlivePerDeleted: 30,
		VerticesPerFirstBranch: 200, LeastVerticesPerBranch: 25, SnapshotsPerBranching: 8,
		ChildWorkPerCredit: 6, SetsPercent: 800,

		ProgramGapPercent: 10, WorkBeforeProgram: 1 << 25, SmallestProgram: 256,
		RoundsPerFilter: 3, SnapshotsInParent: 2, SnapshotsPerProgram: 80, VerticesPerProgramLoss: 10,
		Program: Program{
			PassesPerRound: 10, NoisePercent: 30, LiftPercent: 15, TriesPerRow: 3, ConnectorPercent: 30,
			StakePerToll: 3, LargestSettled: 16_384,
		},

		NodesBeforeSharing: 16, FirstLocalWork: 1 << 21, FirstSmallWork: 1 << 27, WorkPerLocal: 10,
		EvenSmallWork: 1 << 31, MostWorkPerExplored: 20,
		FirstProbeWork: 1 << 32, WorkPerProbe: 24, WorkPerWideProbe: 5, WorkPerWideLocal: 3, ProbesPerGap: 6,
		WideGapPercent: 4, WideGapMembers: 60, VastGapPercent: 40, SmallestProbed: 256, SparePerLost: 16,

		WorkPerVisit: 64, TestedPerRemoval: 8, LargeClub: 2048, CheapRound: 500,

		RegionPerClub: 6, StayingPercent: 30, NearPercent: 96, LongPatience: 40, MembersPerLoss: 200,

		Branching: Branching{
			KeptBase: 5, PerConflict: 5, PerSingle: 5, PerNewNeed: 1,
			DeletedBase: 20, PerDependent: 40, PerNeighbour: 1,
		},
	}
}
