package main

import (
	"reflect"

	"github.com/butterfly/butterfly/gen/pass"
	"github.com/butterfly/butterfly/internal/backend"
)

func init() { register(columnDomain) }

func columnDomain() domain {
	families := map[string][]family{ifma.name: {columns(ifma, kernel{"Sum", "dst a b", pass.SumColumns52})}}
	for _, t := range []tier{avx2, avx512, neon} {
		families[t.name] = []family{columns(t, kernel{"Enter", "limbs", pass.LimbsToDoubles}, kernel{"Sum", "dst a b", pass.SumColumnsOfDoubles})}
	}
	return domain{"Columns", "for schoolbook products of integers", families}
}

// columns returns the family that fills backend.ColumnKernels.
func columns(t tier, kernels ...kernel) family {
	return family{tier: t, name: "columns", laneBits: 64, contract: reflect.TypeFor[backend.ColumnKernels](), kernels: kernels}
}
