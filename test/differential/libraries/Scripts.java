import org.mozilla.javascript.Context;
import org.mozilla.javascript.RhinoException;
import org.mozilla.javascript.Scriptable;

/** Runs JavaScript in Rhino's interpreter. */
public class Scripts {
    public static class Account {
        private int balance;

        public int getBalance() {
            return balance;
        }

        public String deposit(int amount, String note) {
            if (amount < 0) throw new IllegalArgumentException("negative");
            balance += amount;
            return note + ":" + balance;
        }
    }

    private static final String[] SCRIPTS = {
        "function counter() { var n = 0; return () => ++n; } var next = counter(); next(); next() / 3",
        "'2024-02-29'.replace(/(\\d+)-(\\d+)-(\\d+)/, '$3.$2.$1')",
        "JSON.stringify(JSON.parse('{\"a\":[1,2.5,null]}').a.map(x => x * 2))",
        "new Date(Date.UTC(2020, 1, 29, 12)).toISOString()",
        "var bytes = new Uint8Array(new Int32Array([258, -1]).buffer); bytes[1] + ' ' + bytes[7]",
        "var map = new Map([[1, 'one']]); map.get(1) + [3, 1, 2].sort()",
        "try { null.x } catch (e) { e.name + ': ' + e.message }",
        "account.deposit(5, 'first') + ' ' + account.balance",
        "try { account.deposit(-1, '') } catch (e) { e.message }",
        "missing()",
        "var = 1",
    };

    public static void main(String[] args) {
        Context context = Context.enter();
        context.setOptimizationLevel(-1);
        context.setLanguageVersion(Context.VERSION_ES6);
        Scriptable scope = context.initStandardObjects();
        scope.put("account", scope, Context.javaToJS(new Account(), scope));
        for (String script : SCRIPTS) {
            try {
                System.out.println(Context.toString(context.evaluateString(scope, script, "script", 1, null)));
            } catch (RhinoException failure) {
                System.out.println(failure.getMessage());
            }
        }
        Context.exit();
    }
}
