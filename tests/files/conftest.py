import pytest
import scipy.sparse

import pyzx_algebraic as za


@pytest.fixture
def read(tmp_path):
    """`read_matrix` of a file with this content, made dense."""

    def read(content, **options):
        path = tmp_path / "matrix"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        matrix = za.read_matrix(path, **options)
        return matrix.toarray() if scipy.sparse.issparse(matrix) else matrix

    return read
