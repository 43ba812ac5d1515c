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
	jobs := r.tagReader.appendJobs(nil, root, plain)
	if len(jobs) == 0 {
		return
	}
	// The largest starts first, lest it be left running alone. The others come as they are needed.
	largest := slices.MaxFunc(jobs, func(a, b job) int { return (a.End - a.Start) - (b.End - b.Start) })
	queue := make(chan job, len(jobs))
	queue <- largest
	for _, j := range jobs {
		r.unpacking[j.Offset] = j.result
		if j.Offset != largest.Offset {
			queue <- j
		}
	}
	close(queue)
	data := r.file.Data
	for range min(runtime.GOMAXPROCS(0), len(jobs)) {
		go func() {
			for j := range queue {
				j.result <- unpack(data[j.Start:j.End], j.Name, j.packing, mostInflation*(j.End-j.Start))
			}
		}()
	}
}

// appendJobs works on a copy of the tagReader, so that its errors are forgotten.
func (r tagReader) appendJobs(jobs []job, parent node, inherited packing) []job {
	const worthwhile = 32 << 10
	for n := range r.children(parent) {
		p, text := inherited, r.text(n)
		if inherited == plain {
			p = r.packing(n)
		}
		switch isSection := parent.Name == "GEOMETRY"; {
		case p == plain && !isSection:
			return jobs // or every tag would be read twice
		case len(text) < worthwhile:
		case p != plain && bytes.IndexByte(text, '<') < 0:
			jobs = append(jobs, job{n, p, make(chan table, 1)})
		case isSection && n.Name != "CURVED":
			jobs = r.appendJobs(jobs, n, plain)
		case isSection || n.Name == "DATAPOINTS":
			jobs = r.appendJobs(jobs, n, p)
		}
	}
	return jobs
}
