.class Unbalanced 49

// Releases two monitors in the order it took them.
.method static handOverHand (Ljava/lang/Object;Ljava/lang/Object;)I
  aload_0, monitorenter, aload_1, monitorenter
  aload_0, monitorexit, aload_1, monitorexit
  iconst_1, ireturn

.method static exitWithoutEntering (Ljava/lang/Object;)I
  aload_0, monitorexit, iconst_1, ireturn
