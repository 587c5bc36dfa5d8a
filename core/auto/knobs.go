package auto

var (
	kM, kW, kL, kR, kT, kA, kO, kX, kD = 1.0, 1.0, 3.0, 1e-2, 1e-4, 8.0, 1.0, 0.02, 10.0
	kP, kJ, kB                         = 2.0, 0.0, 2.0
	nEval, nRej                        int
)
