package testkit

import "runtime"

// Retained returns how many bytes of heap the result of build keeps alive.
func Retained[T any](build func() T) float64 {
	heap := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	before := heap()
	kept := build()
	after := heap()
	runtime.KeepAlive(kept)
	runtime.KeepAlive(build) // and what it refers to, which must not count as freed
	return after - before
}
