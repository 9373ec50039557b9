//! A Rust struct as a JS class.

use stampede::{Class, Engine, Error, Instance};

struct Account {
    owner: String,
    cents: u64,
}

impl Account {
    fn withdraw(&mut self, cents: u64) -> Result<(), Error> {
        self.cents = self.cents.checked_sub(cents).ok_or_else(|| Error::range_error("Not enough money"))?;
        Ok(())
    }
}

impl Drop for Account {
    fn drop(&mut self) {
        println!("closed the account of {}", self.owner);
    }
}

fn main() -> Result<(), Error> {
    let class = Class::new("Account")
        .constructor(|owner, cents| Ok(Account { owner, cents }))
        .method("withdraw", Account::withdraw)
        .getter("cents", |account| account.cents)
        .getter("owner", |account| account.owner.clone())
        .setter("owner", |account, owner| account.owner = owner);
    let mut engine = Engine::new();
    engine.set_global("Account", class)?;

    engine.eval::<()>("var kept = new Account('Ada', 500); kept.withdraw(120); new Account('Bob', 0)")?;
    engine.collect_garbage();
    println!("Ada has {} cents", engine.global::<Instance<Account>>("kept")?.borrow().cents);
    Ok(())
}
