package main

// With no lines to read, the operation only warms up.
func Example() {
	serve(operations["MulRelin 13"]())
	// Output: done
}
