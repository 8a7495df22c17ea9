package rank

import (
	"cmp"
	"slices"

	"winnow/internal/lexicon"
	"winnow/suggest/internal/forest"
)

// support is the salience of the named concepts that stand near a candidate in the thesaurus.
type support struct {
	narrower, branch, broader, related, namesake float32
	narrowerCount                                int32
	supporter                                    int32 // the candidate that gives most, plus one
	strongest                                    float32
	recalled                                     bool
	pointingRank, votesRank                      [2]uint8
}

func (r *Ranker) recall() {
	if len(r.recalls) > 0 {
		r.listClues()
	}
	for _, recall := range r.recalls {
		recall.Ask(&r.clues)
	}
}

func (r *Ranker) offerable(concept int32) bool {
	return concept != absent && r.lexicon.Concept(concept).Flags&(lexicon.Deprecated|lexicon.Place) == 0
}

// widen adds the concepts that the text does not name: neighbours of those it does, and those that it brings to mind.
func (r *Ranker) widen() {
	const worthFollowing, mostChildren = 0.03, 40
	var buffer [32]int32
	for _, at := range r.named {
		concept, salience := r.candidates[at].concept, r.candidates[at].salience
		// A faint concept supports other candidates, but brings in none.
		give := func(to int32, brings bool) *support {
			if r.slots[to] == 0 && (!brings || salience < worthFollowing || !r.offerable(to)) {
				return &support{}
			}
			s := &r.candidate(to).support
			if salience > s.strongest {
				s.supporter, s.strongest = at+1, salience
			}
			return s
		}
		for _, parent := range r.lexicon.Broader(concept) {
			s := give(parent, true)
			s.narrower, s.narrowerCount = s.narrower+salience, s.narrowerCount+1
		}
		for _, other := range r.lexicon.Related(concept) {
			give(other, true).related += salience
		}
		for _, other := range r.lexicon.Namesakes(concept) {
			give(other, true).namesake += salience
		}
		for _, other := range r.otherNames(concept) {
			give(other, true).namesake += salience
		}
		if salience < worthFollowing {
			continue
		}
		for _, ancestor := range r.lexicon.Ancestors(buffer[:0], concept) {
			give(ancestor, false).branch += salience
		}
		if children := r.lexicon.Narrower(concept); len(children) <= mostChildren && salience > 3*worthFollowing {
			for _, child := range children {
				give(child, r.Worded(child) >= 0.5)
			}
		}
	}
	for layer := range r.recalls {
		r.addRecalled(layer)
	}
	r.choose()
}

func (r *Ranker) addRecalled(layer int) {
	const most = 20
	recall, concepts := r.recalls[layer], r.layers[layer].concept
	var buffer [most]Ranked
	for kind, strength := range [...]func(int32) float32{recall.Pointing, recall.Votes} {
		best := buffer[:0]
		for _, at := range recall.Recalled() {
			if s := strength(at); s > 0 && (len(best) < most || s > best[most-1].Chance) && r.offerable(concepts[at]) {
				best = insert(best, Ranked{concepts[at], s})
			}
		}
		for rank, found := range best {
			c := r.candidate(found.Concept)
			c.recalled = true
			*[...]*uint8{&c.pointingRank[layer], &c.votesRank[layer]}[kind] = uint8(most - rank)
		}
	}
}

// insert keeps list in falling order, within its capacity.
func insert(list []Ranked, next Ranked) []Ranked {
	if len(list) < cap(list) {
		list = append(list, next)
	}
	at := len(list) - 1
	for ; at > 0 && list[at-1].Chance < next.Chance; at-- {
		list[at] = list[at-1]
	}
	list[at] = next
	return list
}

// choose lists the candidates that are scored in full.
func (r *Ranker) choose() {
	const mostNeighbours = 24
	r.chosen = r.chosen[:0]
	var buffer [mostNeighbours]Ranked
	neighbours := buffer[:0]
	for i := range r.candidates {
		c := &r.candidates[i]
		switch {
		case c.misread, c.best == nil && r.isLocalHabit(c.concept):
		case c.rank > 0, c.recalled:
			r.chosen = append(r.chosen, int32(i))
		default:
			promise := (c.narrower + c.related/2 + 2*c.namesake + c.strongest/2) * (0.5 + r.Worded(c.concept))
			if promise > 0.02 && (len(neighbours) < mostNeighbours || promise > neighbours[mostNeighbours-1].Chance) {
				neighbours = insert(neighbours, Ranked{int32(i), promise})
			}
		}
	}
	for _, neighbour := range neighbours {
		r.chosen = append(r.chosen, neighbour.Concept)
	}
}

// isLocalHabit finds what one of the default model's collections gives to record after record. That
// says what the collection was chosen for, so it is not offered to strangers without a word for it.
func (r *Ranker) isLocalHabit(concept int32) bool {
	const habitual = 0.15
	return len(r.layers) == 1 && r.layers[0].habit(concept).Peak > habitual && r.Worded(concept) == 0
}

// contest is what competes with a named concept for its words.
type contest struct {
	rival, outer  float32
	rivalAssigned [2]float32
}

func (r *Ranker) contestFor(c *candidate) (result contest) {
	const contenders = 40
	if c.best == nil || c.best.Closeness < lexicon.Turned {
		return result
	}
	for _, at := range r.named[:min(len(r.named), contenders)] {
		other := &r.candidates[at]
		for _, m := range [...]*lexicon.Mention{other.best, other.inTitle} {
			if other == c || m == nil || m.Passage != c.best.Passage || m.First > c.best.First || m.Last < c.best.Last || m.Closeness < lexicon.Near {
				continue
			}
			if m.First != c.best.First || m.Last != c.best.Last {
				result.outer = max(result.outer, other.salience)
				continue
			}
			result.rival = max(result.rival, other.salience)
			for layer := range r.layers {
				result.rivalAssigned[layer] = max(result.rivalAssigned[layer], r.layers[layer].habit(other.concept).Assigned)
			}
		}
	}
	return result
}

// describeChosen makes a row of every feature for each chosen candidate.
func (r *Ranker) describeChosen() {
	var mass, top float32
	for _, at := range r.named {
		mass, top = mass+r.candidates[at].salience, max(top, r.candidates[at].salience)
	}
	for _, at := range r.chosen {
		if c := &r.candidates[at]; c.best == nil {
			r.describeConcept(c, r.size)
		}
	}
	r.rows = slices.Grow(r.rows[:0], len(r.chosen))[:len(r.chosen)]
	for i, at := range r.chosen {
		c, f := &r.candidates[at], &r.rows[i]
		*f = forest.Row{}
		copy(f[:], c.text[:])
		var siblings float32
		for _, parent := range r.lexicon.Broader(c.concept) {
			if p := r.find(parent); p != nil {
				c.broader, siblings = c.broader+p.salience, siblings+max(p.narrower-c.salience, 0)
			}
		}
		contest := r.contestFor(c)
		f[fTextChance], f[fSalience] = forest.Scale(c.fromText), forest.Scale(c.salience)
		f[fRank] = forest.Count(cmp.Or(c.rank, forest.Top))
		f[fRelativeSalience], f[fSalienceMass] = forest.Scale(c.salience/max(top, 1e-6)), forest.Scale(mass)
		f[fRival], f[fOuter] = forest.Scale(contest.rival/(c.salience+0.01)), forest.Scale(contest.outer)
		f[fFromNarrower], f[fNarrowerCount] = forest.Scale(c.narrower), forest.Count(c.narrowerCount)
		f[fFromBranch], f[fFromBroader] = forest.Scale(c.branch), forest.Scale(c.broader)
		f[fFromRelated], f[fFromSiblings] = forest.Scale(c.related), forest.Scale(siblings)
		f[fFromNamesake], f[fWorded] = forest.Scale(c.namesake), forest.Share(r.Worded(c.concept))
		if r.knowledge != nil {
			f[fEveryday] = forest.Flag(r.knowledge.everyday[c.concept])
			f[fSignal], f[fOnTopic] = r.topicFeatures(c)
		}
		for layer := range r.layers {
			r.describeHabits(c, layer, contest.rivalAssigned[layer], f[fLayers+layer*layerWidth:])
		}
	}
}

func (r *Ranker) describeHabits(c *candidate, layer int, rivalAssigned float32, f []uint8) {
	m, recall := &r.layers[layer], r.recalls[layer]
	habit := m.habit(c.concept)
	uptake, branch := r.uptake(m, c.concept)
	f[fAssigned], f[fProviders] = forest.Scale(habit.Assigned/32), forest.Count(int(habit.Providers))
	f[fMatched], f[fExpected] = forest.Scale(habit.Matched/128), forest.Scale(habit.Expected/8)
	f[fUptake], f[fBranchUptake] = forest.Scale(uptake), forest.Scale(branch)
	f[fTakenShare] = forest.Scale((habit.Taken + 0.2) / (habit.Matched + 3))
	f[fUnnamed] = forest.Share((habit.Assigned - habit.Taken + 0.5) / (habit.Assigned + 2))
	if at := m.position[c.concept]; at != absent {
		f[fPointing], f[fVotes] = forest.Share(recall.Pointing(at)/12), forest.Scale(recall.Votes(at))
	}
	f[fPointingRank], f[fVotesRank] = c.pointingRank[layer], c.votesRank[layer]
	f[fLikeness], f[fFamiliarity] = forest.Share(recall.Likeness), forest.Share(2*recall.Familiarity)
	f[fRivalAssigned] = forest.Scale((rivalAssigned + 1) / (habit.Assigned + 1))
}
