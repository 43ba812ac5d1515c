package mesh

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"fevis/internal/base/parallel"
	"fevis/scene/basis"
)

// A Verdict says what is proven about the sign of an element's det J.
type Verdict uint8

// The verdicts, the worst first.
const (
	Invalid   Verdict = iota // it takes both signs
	Undecided                // it touches zero, or comes too near to tell
	Mirrored                 // it is negative throughout
	Valid                    // it is positive throughout
)

func (v Verdict) String() string { return [...]string{"invalid", "undecided", "mirrored", "valid"}[v] }

// A Finding is an element's verdict and its worst point: where the scaled
// Jacobian is least or, in an element that is nowhere positive, nearest to zero.
type Finding struct {
	Element        int
	Verdict        Verdict
	ScaledJacobian float64
	Point          basis.Point // in space
	Reference      basis.Point
}

// compare orders findings by verdict, and then from bad to good.
func (f Finding) compare(other Finding) int {
	rank := func(f Finding) float64 {
		if f.Verdict == Invalid {
			return f.ScaledJacobian
		}
		return math.Abs(f.ScaledJacobian)
	}
	return cmp.Or(cmp.Compare(f.Verdict, other.Verdict), cmp.Compare(rank(f), rank(other)), cmp.Compare(f.Element, other.Element))
}

// Check returns the verdict on every element, and the findings on up to count of
// the worst. Progress, unless nil, is told how many elements are done.
func (m *Mesh) Check(count int, progress func(done int)) (verdicts []Verdict, worst []Finding) {
	verdicts = make([]Verdict, m.Len())
	var lock sync.Mutex
	done := 0
	parallel.For(m.Len(), func(start, end int) {
		qe := qualityEvaluator{quality: ScaledJacobian}
		var kept []Finding
		for e := start; e < end; e++ {
			m.Geometry(e, &qe.geometry)
			finding := qe.examine(e, m.Rounding, false)
			verdicts[e], kept = finding.Verdict, keepWorst(kept, finding, count)
		}
		lock.Lock()
		defer lock.Unlock()
		worst = append(worst, kept...)
		done += end - start
		if progress != nil {
			progress(done)
		}
	})
	// The first look only ranks the elements; those near the top get a closer one.
	const shortlist = 4
	slices.SortFunc(worst, Finding.compare)
	worst = worst[:min(len(worst), shortlist*count)]
	parallel.For(len(worst), func(start, end int) {
		for i, finding := range worst[start:end] {
			qe := m.newQualityEvaluator(ScaledJacobian, finding.Element)
			worst[start+i] = qe.examine(finding.Element, m.Rounding, true)
			qe.release()
		}
	})
	slices.SortFunc(worst, Finding.compare)
	return verdicts, worst[:min(len(worst), count)]
}

// keepWorst inserts a finding into a sorted list of at most count.
func keepWorst(kept []Finding, finding Finding, count int) []Finding {
	i := len(kept)
	for i > 0 && finding.compare(kept[i-1]) < 0 {
		i--
	}
	if i == count {
		return kept
	}
	return slices.Insert(kept[:min(len(kept), count-1)], i, finding)
}

// examine judges the evaluator's element. Only a close look gives the finding its point.
func (qe *qualityEvaluator) examine(e int, rounding float64, closely bool) Finding {
	qe.selectElement()
	verdict, witness := qe.prover.prove(&qe.element)
	if verdict == Invalid && rounding > 0 && !qe.foldsBeyond(rounding) {
		verdict = Undecided
	}
	worst, greatest := qe.scan()
	spread, sign := greatest.value-worst.value, -1.0
	if verdict == Mirrored || verdict == Undecided && greatest.value <= 0 && worst.value < 0 {
		worst, sign = greatest, 1
	}
	suspect := verdict == Invalid || verdict == Undecided
	if suspect {
		// The limit at a collapsed point can be sound, but det J there is not.
		met := pointValue{qe.read(qe.points.At(qe.source, witness), witness), witness}
		if math.IsNaN(met.value) {
			met.value = 0
		}
		if sign*met.value >= sign*worst.value {
			worst = met
		}
	}
	if !qe.constant() && (closely || verdict == Invalid || !suspect && spread > math.Abs(worst.value)/2) {
		worst = qe.hillClimb(worst, sign)
	}
	finding := Finding{Element: e, Verdict: verdict, ScaledJacobian: worst.value}
	if closely {
		var ev basis.Evaluator
		x := Position(ev.At(&qe.geometry, worst.at))
		finding.Point = basis.Point{x.X, x.Y, x.Z}
		finding.Reference, _ = onReference(&qe.geometry, worst.at, &ev)
	}
	return finding
}

// foldsBeyond reports whether det J takes both signs by more than the rounding of the coordinates explains.
func (qe *qualityEvaluator) foldsBeyond(rounding float64) bool {
	distance := 0.0
	for _, along := range HullBox(&qe.geometry) {
		distance = max(distance, -along.Min, along.Max)
	}
	// By Markov's inequality, the slope of a polynomial on [0,1] is at most 2·order² times its largest value.
	rounded := qe.element
	rounded.noise += 2 * float64(rounded.order*rounded.order) * rounding * distance / rounded.size
	verdict, _ := qe.prover.prove(&rounded)
	return verdict == Invalid
}
