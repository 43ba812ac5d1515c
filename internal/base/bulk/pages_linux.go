package bulk

import "syscall"

// preferHugePages is only advice, so that it does not matter if the kernel declines.
func preferHugePages(memory []byte) { _ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) }
