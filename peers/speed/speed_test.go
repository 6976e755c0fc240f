package main

import "testing"

// BenchmarkRows runs the same work under go test, for profiles.
func BenchmarkRows(b *testing.B) {
	urls, source, err := loadURLs()
	if err != nil {
		b.Fatal(err)
	}
	lists, err := loadTraffic()
	if err != nil {
		b.Fatal(err)
	}
	b.Log(source)
	for _, r := range rows(urls, lists) {
		b.Run(r.name, func(b *testing.B) {
			ours, _ := r.build()
			for b.Loop() {
				ours.pass()
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*ours.operations), "ns/op")
		})
	}
}

func TestMedian(t *testing.T) {
	if got := median([]float64{9, 1, 4}); got != 4 {
		t.Errorf("got %v, want 4", got)
	}
}

func TestBothVideoParsersGiveTheSameAnswers(t *testing.T) {
	ours, byHand := videoByCapture(), videoByHand()
	for _, text := range videoLinks() {
		provider, id := ours(text)
		if wantProvider, wantID := byHand(text); provider != wantProvider || id != wantID {
			t.Fatalf("%s: got %s %s, and by hand %s %s", text, provider, id, wantProvider, wantID)
		}
	}
}
