FiniteElementSpace
FiniteElementCollection: H1_3D_P1
VDim: 1
Ordering: 1

0
1
3
2
3
4
6
5
2
4
7.5
1.5
