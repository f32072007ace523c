module github.com/butterfly/butterfly/contrib/gnark

go 1.26.8

require (
	github.com/consensys/gnark-crypto v0.22.0
	github.com/butterfly/butterfly v0.0.0-20261224204453-3a693c6b80b1
)

require (
	github.com/bits-and-blooms/bitset v1.25.0 // indirect
	github.com/klauspost/cpuid/v2 v2.4.2 // indirect
	golang.org/x/sys v0.50.0 // indirect
)

// Importers ignore this line, and get the version above or a later one.
replace github.com/butterfly/butterfly => ../..
