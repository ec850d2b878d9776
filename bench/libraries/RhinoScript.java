import org.mozilla.javascript.Context;

public class RhinoScript {
    public static void main(String[] args) {
        Context context = Context.enter();
        context.setOptimizationLevel(-1);
        String script = "[1, 2, 3].map(x => x * x).join()";
        Object result = context.evaluateString(context.initStandardObjects(), script, "squares", 1, null);
        System.out.println(Context.toString(result));
    }
}
