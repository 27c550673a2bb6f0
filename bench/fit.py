"""The scikit-learn baseline: `export FILE` writes its breast cancer data, `fit FILE` fits it."""
import sys

import numpy as np

command, path = sys.argv[1:]
if command == "export":
    from sklearn.datasets import load_breast_cancer

    data = load_breast_cancer()
    header = ",".join([*data.feature_names, "y"])
    np.savetxt(path, np.column_stack([data.data, data.target]), "%.10g", ",", header=header, comments="")
else:
    from sklearn.linear_model import LogisticRegression

    table = np.loadtxt(path, delimiter=",", skiprows=1)
    rows, labels = table[:, :-1], 2 * table[:, -1] - 1
    model = LogisticRegression(C=1, solver="newton-cholesky", tol=1e-6).fit(rows, labels)
    print(np.logaddexp(0, -labels * model.decision_function(rows)).sum() + (model.coef_**2).sum() / 2)
