"""Many runs: their definition, their execution in lockstep, and what they add up to."""
