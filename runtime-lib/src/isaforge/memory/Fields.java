package isaforge.memory;

import isaforge.runtime.Linked;
import isaforge.runtime.Member;
import isaforge.runtime.Missed;

/** Finds the fields that the linker has described. */
public final class Fields {
    private Fields() {}

    /** Null if the image has no such field of the class, which the host is then told. */
    public static Member declaredBy(Class<?> owner, String name) {
        for (Member member : Linked.members) {
            if (member.owner == owner && member.name.equals(name) && member.descriptor.charAt(0) != '(') return member;
        }
        Missed.field(owner, name, Missed.DECLARED);
        return null;
    }

    public static long offsetOf(Class<?> owner, String name) {
        Member field = declaredBy(owner, name);
        if (field == null) throw new InternalError("the image has no field " + owner.getName() + "." + name);
        return Memory.offsetOfWord(field.slot);
    }
}
