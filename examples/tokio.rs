//! Async host functions and an async module loader, on tokio.

use std::io;
use std::time::Duration;

use stampede::{Async, AsyncModuleLoader, Engine, Error};

/// Stands for a database or a network.
struct SlowStore;

impl AsyncModuleLoader for SlowStore {
    fn resolve(&self, specifier: &str, _referrer: &str) -> io::Result<String> {
        Ok(specifier.to_owned())
    }

    async fn load(&self, name: &str) -> io::Result<String> {
        tokio::time::sleep(Duration::from_millis(5)).await;
        match name {
            "basket" => Ok("export default ['apple', 'pear']".to_owned()),
            _ => Err(io::ErrorKind::NotFound.into()),
        }
    }
}

async fn price_of(item: String) -> usize {
    tokio::time::sleep(Duration::from_millis(5)).await;
    10 * item.len()
}

async fn prices() -> Result<Vec<u32>, Error> {
    let mut engine = Engine::builder().async_module_loader(SlowStore).build();
    engine.add_function("priceOf", |item| Async(price_of(item)))?;
    engine.eval_async("import('basket').then(basket => Promise.all(basket.default.map(priceOf)))").await
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The engine is not `Send`, so it runs under `block_on` or `spawn_local`.
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build()?;
    println!("prices: {:?}", runtime.block_on(prices())?);
    Ok(())
}
