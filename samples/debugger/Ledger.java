// A small program to try the debugger on.
public class Ledger {
    static int entries;

    final String owner;
    long balance;

    Ledger(String owner) {
        this.owner = owner;
    }

    void book(int amount) {
        balance += amount;
        entries++;
    }

    public static void main(String[] args) {
        Ledger ledger = new Ledger("petty cash");
        int[] amounts = {120, -45, 30};
        double rate = 0.25;
        for (int index = 0; index < amounts.length; index++) {
            ledger.book(amounts[index]);
        }
        System.out.println(ledger.owner + ": " + ledger.balance * rate);
    }
}
