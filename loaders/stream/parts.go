package stream

import (
	"bufio"
	"bytes"
	"io"
	"os"
)

// A savedFile is read in parts, so that a long series need not fit in memory. A part
// ends with the first line of a message, so that none is parsed before all of it is there.
type savedFile struct {
	*os.File
	size      int64
	leastPart int
}

const leastFilePart = 128 << 20

// partLength returns the room for the part that starts some bytes before the end of the file, and
// is no shorter than least. The last part has a byte to spare, to meet the end without growing.
func (f *savedFile) partLength(left int64, least int) int {
	length := min(left, int64(max(least, f.leastPart)))
	lines := bufio.NewReaderSize(io.NewSectionReader(f, f.size-left+length, left-length), 2*leastRoom)
	for {
		line, err := lines.ReadSlice('\n')
		length += int64(len(line))
		if err != nil && err != bufio.ErrBufferFull {
			return int(length) + 1 // reading the part meets the error again
		}
		if startsWithKeyword(line) {
			return int(length)
		}
	}
}

func startsWithKeyword(line []byte) bool {
	if line[0] < 'a' { // a number, as nearly always
		return false
	}
	end := bytes.IndexAny(line, " \t\r\n")
	return end > 0 && isKeyword(string(line[:end]))
}
