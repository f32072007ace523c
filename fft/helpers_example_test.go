package fft_test

import (
	"fmt"
	"log"
	"math"
	"math/cmplx"

	"github.com/butterfly/butterfly/fft"
)

// A spectrogram is the spectra of overlapping frames, each under a window. This
// one follows a tone that rises from 500 Hz by 2000 Hz a second.
func Example_spectrogram() {
	const rate, frame, hop = 8000, 512, 250
	sound := make([]float64, rate)
	for i := range sound {
		t := float64(i) / rate
		sound[i] = math.Sin(2 * math.Pi * (500*t + 1000*t*t))
	}

	var frames []float64
	for start := 0; start+frame <= len(sound); start += hop {
		for i, x := range sound[start : start+frame] {
			hann := (1 - math.Cos(2*math.Pi*float64(i)/frame)) / 2
			frames = append(frames, hann*x)
		}
	}
	plan, err := fft.NewReal(frame)
	if err != nil {
		log.Fatal(err)
	}
	count, bins := len(frames)/frame, plan.SpectrumLen()
	spectra := make([]complex128, count*bins)
	plan.ForwardBatch(spectra, frames)

	for i := 0; i < count; i += 8 {
		spectrum, loudest := spectra[i*bins:][:bins], 0
		for k, z := range spectrum {
			if cmplx.Abs(z) > cmplx.Abs(spectrum[loudest]) {
				loudest = k
			}
		}
		fmt.Printf("%.2f s: %.1f Hz\n", float64(i*hop+frame/2)/rate, rate*fft.RealFrequency(loudest, frame))
	}
	// Output:
	// 0.03 s: 562.5 Hz
	// 0.28 s: 1062.5 Hz
	// 0.53 s: 1562.5 Hz
	// 0.78 s: 2062.5 Hz
}

func ExampleShift() {
	frequencies := make([]float64, 5)
	for k := range frequencies {
		frequencies[k] = fft.Frequency(k, 5)
	}
	fmt.Println(frequencies)
	fft.Shift(frequencies)
	fmt.Println(frequencies)
	// Output:
	// [0 0.2 0.4 -0.4 -0.2]
	// [-0.4 -0.2 0 0.2 0.4]
}

func ExampleNextFastLen() {
	fmt.Println(fft.NextFastLen(1021), fft.NextFastLen(10007))
	// Output: 1024 10080
}
