package scheme_test

import (
	"fmt"
	"log"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/scheme"
)

func ExampleApp() {
	myApp, err := scheme.App("myapp")
	if err != nil {
		log.Fatal(err)
	}
	callbacks := urlclassifier.NewBuilder().Schemes(myApp).Absolute().Hosts("callback").PathGlobs("/done").MustBuild()

	safe, _ := callbacks.Check("MyApp://Callback/done?code=1")
	fmt.Println(safe) // the host of an app URL stays as it was written
	_, err = callbacks.Check("myapp://settings/done")
	fmt.Println(err != nil)
	// Output:
	// myapp://Callback/done?code=1
	// true
}
