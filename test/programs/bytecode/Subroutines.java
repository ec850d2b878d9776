/** Runs the jsr and ret forms of Subroutines/Jsr.j, a class of version 45. */
public class Subroutines {
    public static void main(String[] args) {
        for (int n = 0; n < 5; n++) {
            System.out.println("calledTwice " + Jsr.calledTwice(n));
            System.out.println("nested " + Jsr.nested(n));
            System.out.println("localsOfDifferentTypes " + Jsr.localsOfDifferentTypes(n));
            System.out.println("operandsBelow " + Jsr.operandsBelow(n));
            System.out.println("handlerInside " + Jsr.handlerInside(n));
            System.out.println("handlerAround " + Jsr.handlerAround(n));
            System.out.println("leavesByGoto " + Jsr.leavesByGoto(n));
            System.out.println("returnsTwoLevels " + Jsr.returnsTwoLevels(n));
            System.out.println("wideForms " + Jsr.wideForms(n));
            try {
                System.out.println("asFinally " + Jsr.asFinally(n));
            } catch (ArithmeticException e) {
                System.out.println("asFinally throws");
            }
            System.out.println("cleanups " + Jsr.cleanups);
        }
    }
}
