fn main() {
    stampede::scratch()
}
