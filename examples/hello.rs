//! The smallest use: make an engine, and evaluate an expression.

fn main() -> Result<(), stampede::Error> {
    let mut engine = stampede::Engine::new();
    let sum: f64 = engine.eval("1 + 1")?;
    println!("1 + 1 = {sum}");
    Ok(())
}
