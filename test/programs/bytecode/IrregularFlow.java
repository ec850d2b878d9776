/** Runs the control flow of IrregularFlow/Flow.j, which no Java statement produces. */
public class IrregularFlow {
    public static void main(String[] args) {
        for (int n = 0; n < 6; n++) {
            System.out.println("twoEntries " + Flow.twoEntries(n));
            System.out.println("threeEntries " + Flow.threeEntries(n));
            System.out.println("stackAroundLoop " + Flow.stackAroundLoop(n));
            System.out.println("stackAcrossBranches " + Flow.stackAcrossBranches(n));
            System.out.println("staleLoad " + Flow.staleLoad(n));
            System.out.println("uninitialisedAcrossBranch " + Flow.uninitialisedAcrossBranch(n));
            System.out.println("fallsIntoHandler " + Flow.fallsIntoHandler(n));
            System.out.println("handlerCoversItself " + Flow.handlerCoversItself(n));
            System.out.println("handlerBeforeRange " + Flow.handlerBeforeRange(n));
            System.out.println("overlappingRanges " + Flow.overlappingRanges(n));
            System.out.println("deadCode " + Flow.deadCode(n));
            System.out.println("pointlessBranches " + Flow.pointlessBranches(n));
            System.out.println("wideLocals " + Flow.wideLocals(n));
            System.out.println("numberedLocals " + Flow.numberedLocals(n));
            System.out.println("comparisonValues " + Flow.comparisonValues(n == 5 ? Float.NaN : n, 2.0, n - 3L << 32));
        }
    }
}
