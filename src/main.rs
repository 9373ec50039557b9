fn main() { stampede::scratch() }
