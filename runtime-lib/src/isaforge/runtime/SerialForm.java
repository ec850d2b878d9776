package isaforge.runtime;

/** What the linker has found out about a serialisable class, in place of the JDK's search by reflection. */
public final class SerialForm {
    public Class<?> type;
    /** The halves of the serialVersionUID, unless that is among the members because it is no constant. */
    public int uidHigh;
    public int uidLow;
    /** The fields that may be in a stream, the constructor that reading calls, and methods such as writeObject. */
    public Member[] members;
    /** False if the image has only what writing needs. */
    public boolean isReadable;

    private SerialForm() {}
}
