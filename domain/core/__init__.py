"""What every layer shares: the contract, results, data classes, time and errors."""
