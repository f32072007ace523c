package backend

// Real is a precision.
type Real interface{ float32 | float64 }

// Complex has the layout of complex64 or complex128. Generic code can reach its
// parts, which it cannot in those.
type Complex[F Real] struct{ Re, Im F }

// Round returns the nearest Complex to z.
func Round[F Real](z complex128) Complex[F] { return Complex[F]{F(real(z)), F(imag(z))} }

// Add returns x + y.
func (x Complex[F]) Add(y Complex[F]) Complex[F] { return Complex[F]{x.Re + y.Re, x.Im + y.Im} }

// Sub returns x - y.
func (x Complex[F]) Sub(y Complex[F]) Complex[F] { return Complex[F]{x.Re - y.Re, x.Im - y.Im} }

// Mul returns x·y.
func (x Complex[F]) Mul(y Complex[F]) Complex[F] {
	return Complex[F]{x.Re*y.Re - x.Im*y.Im, x.Re*y.Im + x.Im*y.Re}
}

// MulConj returns x times the conjugate of y.
func (x Complex[F]) MulConj(y Complex[F]) Complex[F] {
	return Complex[F]{x.Re*y.Re + x.Im*y.Im, x.Im*y.Re - x.Re*y.Im}
}

// Scale returns k·x.
func (x Complex[F]) Scale(k F) Complex[F] { return Complex[F]{k * x.Re, k * x.Im} }

// Conj returns the conjugate.
func (x Complex[F]) Conj() Complex[F] { return Complex[F]{x.Re, -x.Im} }

// Direction is the sign of a floating-point transform.
type Direction int

// A kernel for the Inverse direction conjugates its twiddles.
const (
	Forward Direction = iota
	Inverse
	Directions // their number
)

// OddRoots holds exp(2πik/r) at [r][k-1], for the odd primes to 13 and k up to r/2.
var OddRoots = [...][6]complex128{
	3: {-0.5 + 0.86602540378443864676i},
	5: {0.30901699437494742410 + 0.95105651629515357212i, -0.80901699437494742410 + 0.58778525229247312917i},
	7: {
		0.62348980185873353053 + 0.78183148246802980871i,
		-0.22252093395631440429 + 0.97492791218182360702i,
		-0.90096886790241912624 + 0.43388373911755812048i,
	},
	11: {
		0.84125353283118116886 + 0.54064081745559758211i,
		0.41541501300188642553 + 0.90963199535451837141i,
		-0.14231483827328514044 + 0.98982144188093273238i,
		-0.65486073394528506406 + 0.75574957435425828377i,
		-0.95949297361449738989 + 0.28173255684142969771i,
	},
	13: {
		0.88545602565320989590 + 0.46472317204376854566i,
		0.56806474673115580251 + 0.82298386589365639458i,
		0.12053668025532305335 + 0.99270887409805399280i,
		-0.35460488704253562597 + 0.93501624268541482344i,
		-0.74851074817110109863 + 0.66312265824079520238i,
		-0.97094181742605202716 + 0.23931566428755776715i,
	},
}
