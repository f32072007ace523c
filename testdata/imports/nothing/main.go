// Command nothing is what the other programs here are weighed against.
package main

import "fmt"

func main() { fmt.Println([]float64{1}) }
