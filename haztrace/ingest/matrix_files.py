"""The risk matrix that a user names."""

from haztrace.graph_schema.matrices import Matrix, matrix_named


def choose_matrix(name: str) -> Matrix:
    return matrix_named(name)
