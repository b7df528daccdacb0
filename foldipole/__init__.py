"""The input impedance of a folded dipole, alone or driving a Yagi-Uda."""
