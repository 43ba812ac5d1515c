package nektar

import (
	"bytes"
	"runtime"
	"slices"
)

// A job is a compressed node that is unpacked before the reader gets there.
type job struct {
	node
	packing packing
	result  chan table
}

// startUnpacking sets all cores to the large compressed nodes in GEOMETRY, each within its own share
// of the limit. It reports nothing: records does so in the order of reading.
func (r *reader) startUnpacking(root node) {
	jobs := r.markup.appendJobs(nil, root, plain)
	if len(jobs) == 0 {
		return
	}
	// The largest starts first, lest it be left running alone. The others come as they are needed.
	largest := slices.MaxFunc(jobs, func(a, b job) int { return (a.end - a.start) - (b.end - b.start) })
	queue := make(chan job, len(jobs))
	queue <- largest
	for _, j := range jobs {
		if r.unpacking[j.offset] = j.result; j.offset != largest.offset {
			queue <- j
		}
	}
	close(queue)
	data := r.file.Data
	for range min(runtime.GOMAXPROCS(0), len(jobs)) {
		go func() {
			for j := range queue {
				j.result <- unpack(data[j.start:j.end], j.name, j.packing, mostInflation*(j.end-j.start))
			}
		}()
	}
}

// appendJobs works on a copy of the markup, so that its errors are forgotten.
func (m markup) appendJobs(jobs []job, parent node, inherited packing) []job {
	const worthwhile = 32 << 10
	for n := range m.children(parent) {
		p, text := inherited, m.text(n)
		if inherited == plain {
			p = m.packing(n)
		}
		switch isSection := parent.name == "GEOMETRY"; {
		case p == plain && !isSection:
			return jobs // or every tag would be read twice
		case len(text) < worthwhile:
		case p != plain && bytes.IndexByte(text, '<') < 0:
			jobs = append(jobs, job{n, p, make(chan table, 1)})
		case isSection && n.name != "CURVED":
			jobs = m.appendJobs(jobs, n, plain)
		case isSection || n.name == "DATAPOINTS":
			jobs = m.appendJobs(jobs, n, p)
		}
	}
	return jobs
}
