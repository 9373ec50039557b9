// Public and private fields, a getter and `super`.
class Account {
  owner = "nobody";
  #balance = 0;
  deposit(amount) {
    this.#balance += amount;
  }
  get balance() {
    return this.#balance;
  }
}
class Savings extends Account {
  bonus = 1;
  deposit(amount) {
    super.deposit(amount + this.bonus);
  }
}
measure(() => {
  let sum = 0;
  for (let i = 0; i < 20000; i++) {
    const account = new Savings();
    account.deposit(2);
    sum += account.balance;
  }
  return sum;
}, 60000);
