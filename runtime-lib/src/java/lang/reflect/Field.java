package java.lang.reflect;

import isaforge.memory.Kinds;
import isaforge.reflect.AnnotatedTypes;
import isaforge.reflect.Generics;
import isaforge.runtime.Linked;
import isaforge.runtime.Machine;
import sun.reflect.annotation.TypeAnnotation.TypeAnnotationTarget;

public final class Field extends AccessibleObject implements Member {
    public Field(isaforge.runtime.Member member) {
        super(member);
    }

    @Override
    public Class<?> getDeclaringClass() {
        return member.owner;
    }

    @Override
    public String getName() {
        return member.name;
    }

    public Class<?> getType() {
        return linked(member.type);
    }

    public Type getGenericType() {
        return member.signature == null ? getType() : Generics.ofField(member).getGenericType();
    }

    public AnnotatedType getAnnotatedType() {
        return AnnotatedTypes.of(this, getGenericType(), TypeAnnotationTarget.FIELD);
    }

    public boolean isEnumConstant() {
        return (member.modifiers & Modifier.ENUM) != 0;
    }

    @Override
    public String toString() {
        return describe(getType());
    }

    public String toGenericString() {
        return describe(getGenericType());
    }

    public Object get(Object receiver) throws IllegalAccessException {
        Object holder = holder(receiver);
        Class<?> type = getType();
        if (type.isPrimitive()) return Kinds.load(type, holder, member.slot);
        return Machine.getReference(holder, member.slot);
    }

    public void set(Object receiver, Object value) throws IllegalAccessException {
        store(receiver, value, false);
    }

    public boolean getBoolean(Object receiver) throws IllegalAccessException {
        return (Boolean) getAs(boolean.class, receiver);
    }

    public byte getByte(Object receiver) throws IllegalAccessException {
        return (Byte) getAs(byte.class, receiver);
    }

    public char getChar(Object receiver) throws IllegalAccessException {
        return (Character) getAs(char.class, receiver);
    }

    public short getShort(Object receiver) throws IllegalAccessException {
        return (Short) getAs(short.class, receiver);
    }

    public int getInt(Object receiver) throws IllegalAccessException {
        return (Integer) getAs(int.class, receiver);
    }

    public long getLong(Object receiver) throws IllegalAccessException {
        return (Long) getAs(long.class, receiver);
    }

    public float getFloat(Object receiver) throws IllegalAccessException {
        return (Float) getAs(float.class, receiver);
    }

    public double getDouble(Object receiver) throws IllegalAccessException {
        return (Double) getAs(double.class, receiver);
    }

    public void setBoolean(Object receiver, boolean value) throws IllegalAccessException {
        store(receiver, value, true);
    }

    public void setByte(Object receiver, byte value) throws IllegalAccessException {
        store(receiver, value, true);
    }

    public void setChar(Object receiver, char value) throws IllegalAccessException {
        store(receiver, value, true);
    }

    public void setShort(Object receiver, short value) throws IllegalAccessException {
        store(receiver, value, true);
    }

    public void setInt(Object receiver, int value) throws IllegalAccessException {
        store(receiver, value, true);
    }

    public void setLong(Object receiver, long value) throws IllegalAccessException {
        store(receiver, value, true);
    }

    public void setFloat(Object receiver, float value) throws IllegalAccessException {
        store(receiver, value, true);
    }

    public void setDouble(Object receiver, double value) throws IllegalAccessException {
        store(receiver, value, true);
    }

    private String describe(Type type) {
        return prefix(member.modifiers & Modifier.fieldModifiers()) + type.getTypeName() + " " + fullName();
    }

    private String fullName() {
        return member.owner.getName() + "." + member.name;
    }

    private Object holder(Object receiver) {
        if (Modifier.isStatic(member.modifiers)) {
            Linked.initialize(member.owner);
            return Machine.statics();
        }
        Class<?> given = receiver.getClass();
        if (!member.owner.isAssignableFrom(given)) throw new IllegalArgumentException(cannotSet(given.getName()));
        return receiver;
    }

    private Object getAs(Class<?> wanted, Object receiver) throws IllegalAccessException {
        Object value = getType().isPrimitive() ? Kinds.widen(get(receiver), wanted) : null;
        if (value != null) return value;
        throw new IllegalArgumentException("Attempt to get " + getType().getName() + " field \"" + fullName()
                + "\" with illegal data type conversion to " + wanted);
    }

    private void store(Object receiver, Object value, boolean isUnboxed) throws IllegalAccessException {
        Object holder = holder(receiver);
        Class<?> type = getType();
        boolean canOverride = accessible && !Modifier.isStatic(member.modifiers) && !member.owner.isRecord();
        if (Modifier.isFinal(member.modifiers) && !canOverride) {
            throw new IllegalAccessException(cannotSet(describeValue(value, isUnboxed)));
        }
        Object widened = type.isPrimitive() ? Kinds.widen(value, type) : null;
        if (widened != null) Kinds.store(type, holder, member.slot, widened);
        else if (!type.isPrimitive() && !isUnboxed && (value == null || type.isInstance(value))) {
            Machine.putReference(holder, member.slot, value);
        } else throw new IllegalArgumentException(cannotSet(describeValue(value, isUnboxed)));
    }

    private static String describeValue(Object value, boolean isUnboxed) {
        if (value == null) return "null value";
        return isUnboxed ? "(" + Kinds.typeOf(value) + ")" + value : value.getClass().getName();
    }

    private String cannotSet(String value) {
        String kind = prefix(member.modifiers & (Modifier.STATIC | Modifier.FINAL));
        return "Can not set " + kind + getType().getName() + " field " + fullName() + " to " + value;
    }
}
