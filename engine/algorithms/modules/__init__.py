"""The paper's two methods for a module given by matrices: Section 4's and Section 3's."""
