package guard

import (
	"net/url"
	"runtime"
	"testing"
	"time"
)

func TestNoProxyIsTakenFromTheEnvironment(t *testing.T) {
	// net/http never proxies loopback requests, so no test with a server could show this.
	if NewClient(nil, ClientOptions{}).Transport.(*transport).pools.get(poolKey{}, nil).Proxy != nil {
		t.Error("the transport has a proxy function")
	}
}

func TestOnlyAPoolThatIsNotInUseIsDropped(t *testing.T) {
	p := newPools(newGate(nil, ClientOptions{}))
	inUse := p.get(poolKey{}, nil)
	p.get(poolKey{proxy: "unused"}, &url.URL{Scheme: "https"})
	p.forget(poolKey{}) // as the late cleanup of an earlier pool with that key would
	count := func() int {
		p.mu.Lock()
		defer p.mu.Unlock()
		return len(p.byKey)
	}
	for deadline := time.Now().Add(20 * time.Second); count() > 1 && time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		runtime.GC()
	}
	if count() != 1 || p.get(poolKey{}, nil) != inUse {
		t.Errorf("%d pools are left; want only the one that is in use", count())
	}
}
