"""Gradient descent for small networks: the passes forward and back, and Adam.

Training is in single precision, for speed. The last row of a layer holds its biases.
"""

from itertools import pairwise

import numpy as np

_WARM_UP_STEPS = 80


class Adam:
    """Moves arrays in place. The learning rate warms up, then falls to nothing by the last step."""

    def __init__(self, arrays, steps, learning_rate, weight_decay=0.0):
        self.arrays = arrays
        self.steps = steps
        self.learning_rate = learning_rate
        self.weight_decay = weight_decay
        self.moments = [np.zeros((2, *array.shape), np.float32) for array in arrays]
        self.taken = 0

    def step(self, gradients):
        self.taken += 1
        schedule = min(self.taken / _WARM_UP_STEPS, 1.01 - self.taken / self.steps)
        rate = self.learning_rate * schedule
        for array, gradient, moments in zip(self.arrays, gradients, self.moments, strict=True):
            mean, square = moments  # moving averages, with betas of 0.9 and 0.995
            mean += 0.1 * (gradient - mean)
            square += 0.005 * (gradient**2 - square)
            unbiased_square = square / (1 - 0.995**self.taken)
            array[:-1] *= 1 - rate * self.weight_decay  # biases do not decay
            array -= rate * mean / (np.sqrt(unbiased_square) + 1e-8)


def new_layers(random, sizes):
    layers = []
    for inputs, outputs in pairwise(sizes):
        layer = random.standard_normal((inputs + 1, outputs)) / np.sqrt(inputs)
        layers.append(layer.astype(np.float32))
    layers[-1] *= 0.05  # so that the outputs start near 0
    return layers


def forward(layers, inputs):
    """The outputs, and a function from their gradient to the gradients of the layers."""
    layer_inputs = [inputs]
    activation_slopes = []
    for layer in layers[:-1]:
        summed = layer_inputs[-1] @ layer[:-1] + layer[-1]
        sigmoid = 0.5 + 0.5 * np.tanh(summed)
        activated = summed * sigmoid
        layer_inputs.append(activated)
        activation_slopes.append(sigmoid + 2 * activated * (1 - sigmoid))
    outputs = layer_inputs[-1] @ layers[-1][:-1] + layers[-1][-1]

    def backward(gradient):
        gradients = []
        for depth in reversed(range(len(layers))):
            by_weights = layer_inputs[depth].T @ gradient
            gradients.insert(0, np.vstack([by_weights, gradient.sum(axis=0)]))
            if depth > 0:
                gradient = (gradient @ layers[depth][:-1].T) * activation_slopes[depth - 1]
        return gradients

    return outputs, backward
