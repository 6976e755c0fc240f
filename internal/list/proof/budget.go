package proof

// A budget bounds the work of a comparison, and with it the memory, in steps of an automaton.
type budget struct{ inAll, inQuery int }

const (
	stepsInAll    = 20_000_000
	stepsForEntry = 1_000 // on top, so that a long list of plain entries never runs out
	stepsInQuery  = 2_000_000

	costOfState = 10
	costOfURL   = 30
)

func newBudget(entries int) *budget { return &budget{inAll: stepsInAll + stepsForEntry*entries} }

func (b *budget) startQuery() { b.inQuery = stepsInQuery }

func (b *budget) spend(steps int) {
	b.inAll -= steps
	b.inQuery -= steps
}

func (b *budget) exhausted() bool { return b.inAll < 0 || b.inQuery < 0 }
