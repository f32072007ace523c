package fastfft

// UsedStock reports whether d has built its stock domain.
func (d *Domain[E, S]) UsedStock() bool { return d.tables.stock != nil }

// HoldsPlans reports whether the plans of d are in memory.
func (d *Domain[E, S]) HoldsPlans() bool { return d.tables.plans.get().entries.Load() != nil }

// Shortest is the least length at which a back end transforms elements of a size.
var Shortest = shortest
