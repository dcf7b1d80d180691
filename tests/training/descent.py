"""Gradient descent for small networks: the passes forward and back, and Adam."""

from itertools import pairwise

import numpy as np

F = np.float32


class Adam:
    """Moves arrays in place. The pace warms up, then falls to nothing by the last step."""

    def __init__(self, arrays, steps, pace, decay=0.0):
        self.arrays, self.steps, self.pace, self.decay = arrays, steps, pace, decay
        self.moments = [np.zeros((2, *array.shape), F) for array in arrays]
        self.taken = 0

    def step(self, gradients):
        self.taken += 1
        pace = self.pace * min(self.taken / 80, 1.01 - self.taken / self.steps)
        for array, gradient, (mean, square) in zip(
            self.arrays, gradients, self.moments, strict=True
        ):
            mean += 0.1 * (gradient - mean)
            square += 0.005 * (gradient**2 - square)
            array[:-1] *= 1 - pace * self.decay
            array -= pace * mean / (np.sqrt(square / (1 - 0.995**self.taken)) + 1e-8)


def new_layers(random, sizes):
    """The last row of a layer holds its biases."""
    layers = [
        (random.standard_normal((a + 1, b)) / np.sqrt(a)).astype(F) for a, b in pairwise(sizes)
    ]
    layers[-1] *= 0.05
    return layers


def forward(layers, signal):
    """The outputs, and a function from their gradient to the gradients of the layers."""
    inputs, bends = [signal], []
    for layer in layers[:-1]:
        summed = inputs[-1] @ layer[:-1] + layer[-1]
        gate = 0.5 + 0.5 * np.tanh(summed)
        inputs.append(summed * gate)
        bends.append(gate + 2 * inputs[-1] * (1 - gate))

    def backward(back):
        gradients = []
        for layer, given in zip(layers[::-1], inputs[::-1], strict=True):
            gradients.append(np.vstack([given.T @ back, back.sum(axis=0)]))
            if bends:
                back = (back @ layer[:-1].T) * bends.pop()
        return gradients[::-1]

    return inputs[-1] @ layers[-1][:-1] + layers[-1][-1], backward
